package dakotaraptor.vm.console;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.ChannelInputShutdownEvent;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.TimeUnit;

/**
 * One connection: its keys go to the guest, and it follows the {@link Scrollback} as fast as its socket allows. It
 * lives on the server's one thread.
 */
final class TelnetClient extends SimpleChannelInboundHandler<byte[]> {
    /** Answers to a client that does not read them are dropped once this many bytes wait for it. */
    static final int MAX_UNSENT = 256 * 1024;

    /** A client that has finished sending, as {@code nc -N} does, is let go after this long without output. */
    private static final int LINGER_SECONDS = 5;

    private static final int SLICE_SIZE = 8192;

    private final Channel channel;
    private final Scrollback scrollback;
    private final Keyboard keyboard;
    private long position;
    private boolean afterCarriageReturn;
    private boolean finishedSending;
    private boolean catchingUp;

    TelnetClient(Channel channel, Scrollback scrollback, InputQueue input, Controls controls) {
        this.channel = channel;
        this.scrollback = scrollback;
        this.keyboard = new Keyboard(input, controls, this::show);
        this.position = scrollback.recent();
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        catchUp();
        channel.config().setAutoRead(true);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, byte[] keys) {
        keyboard.type(keys);
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        catchUp();
    }

    /** Sends new output until there is none or the socket is full. */
    void catchUp() {
        if (catchingUp) {
            return; // Flushing below has changed the writability.
        }
        catchingUp = true;
        while (channel.isWritable() && sendSlice()) {
            channel.flush();
        }
        catchingUp = false;
    }

    private boolean sendSlice() {
        Scrollback.Slice slice = scrollback.read(position, SLICE_SIZE);
        if (slice.start() != position) {
            show("\n[telnet: skipped " + (slice.start() - position) + " bytes of output]\n");
        }
        position = slice.start() + slice.bytes().length;
        if (slice.bytes().length > 0) {
            write(channel, encode(slice.bytes(), sendsBinary()));
        }
        return slice.bytes().length > 0;
    }

    /** Shows text to this client alone. */
    void show(String text) {
        write(channel, encode(text.getBytes(StandardCharsets.UTF_8), false));
        channel.flush();
    }

    private boolean sendsBinary() {
        TelnetDecoder decoder = channel.pipeline().get(TelnetDecoder.class);
        return decoder != null && decoder.sendsBinary();
    }

    /** In text, LF comes only after CR, and a CR is followed by LF or NUL. Which one, only the next byte can tell. */
    private ByteBuf encode(byte[] bytes, boolean binary) {
        ByteBuf encoded = Unpooled.buffer(2 * bytes.length);
        for (byte value : bytes) {
            if (!binary && afterCarriageReturn != (value == '\n')) {
                encoded.writeByte(afterCarriageReturn ? 0 : '\r');
            }
            if (value == (byte) TelnetDecoder.IAC) {
                encoded.writeByte(value);
            }
            encoded.writeByte(value);
            afterCarriageReturn = !binary && value == '\r';
        }
        return encoded;
    }

    /** Every byte for a client goes through here, which is what bounds its buffer. */
    @SuppressWarnings("FutureReturnValueIgnored") // A failed write reaches exceptionCaught.
    static void write(Channel channel, ByteBuf bytes) {
        if (channel.isActive() && channel.bytesBeforeWritable() < MAX_UNSENT) {
            channel.write(bytes, channel.voidPromise());
        } else {
            bytes.release();
        }
    }

    boolean hasFinishedSending() {
        return finishedSending;
    }

    @Override
    public void userEventTriggered(ChannelHandlerContext context, Object event) {
        if (event instanceof ChannelInputShutdownEvent) {
            finishedSending = true;
            leaveWhenQuiet();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The check ends itself once the channel is closed.
    private void leaveWhenQuiet() {
        long before = position;
        Runnable check = () -> {
            if (position == before) {
                drop();
            } else {
                leaveWhenQuiet();
            }
        };
        channel.eventLoop().schedule(check, LINGER_SECONDS, TimeUnit.SECONDS);
    }

    /** Sends the rest of the output, and then closes. */
    void leave() {
        catchUp();
        boolean owesNul = afterCarriageReturn && scrollback.read(position, 1).bytes().length == 0;
        afterCarriageReturn &= !owesNul;
        channel.writeAndFlush(Unpooled.wrappedBuffer(new byte[owesNul ? 1 : 0])).addListener(sent -> {
            if (sent.isSuccess() && scrollback.read(position, 1).bytes().length > 0) {
                leave();
            } else {
                drop();
            }
        });
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
    void drop() {
        channel.close();
    }

    /** A connection that fails is that client's affair alone. */
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        drop();
    }
}
