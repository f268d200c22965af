package dakotaraptor.vm.console;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.ByteArrayOutputStream;
import java.util.BitSet;

/**
 * Turns what a telnet client sends (RFC 854) into keys, passed on as a {@code byte[]}, and answers its option talk.
 * Unless it sends binary, Enter becomes one CR however it was spelled. A packet may end anywhere.
 */
final class TelnetDecoder extends SimpleChannelInboundHandler<ByteBuf> {
    static final int SE = 240;
    static final int BREAK = 243;
    static final int INTERRUPT = 244;
    static final int ERASE_CHARACTER = 247;
    static final int SB = 250;
    static final int WILL = 251;
    static final int WONT = 252;
    static final int DO = 253;
    static final int DONT = 254;
    static final int IAC = 255;

    static final int BINARY = 0;
    static final int ECHO = 1;
    static final int SUPPRESS_GO_AHEAD = 3;
    static final int TIMING_MARK = 6;

    /** After this many answers about one option we fall silent on it, so that no client can make the talk loop. */
    static final int MAX_ANSWERS = 8;

    private static final int CTRL_C = 0x03;
    private static final int DELETE = 0x7f;

    private enum State {
        DATA,
        COMMAND,
        OPTION,
        SUBNEGOTIATION,
        SUBNEGOTIATION_COMMAND
    }

    private final ByteArrayOutputStream keys = new ByteArrayOutputStream();
    private final BitSet ourOptions = new BitSet();
    private final BitSet theirOptions = new BitSet();
    private final int[] answers = new int[256];
    private State state = State.DATA;
    private int verb;
    private boolean afterCarriageReturn;

    /** Offers the two options that take a client out of line mode and stop its own echo. */
    @Override
    public void channelActive(ChannelHandlerContext context) {
        ourOptions.set(ECHO);
        ourOptions.set(SUPPRESS_GO_AHEAD);
        say(context, WILL, ECHO);
        say(context, WILL, SUPPRESS_GO_AHEAD);
        context.flush();
        context.fireChannelActive();
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf packet) {
        while (packet.isReadable()) {
            state = next(context, packet.readUnsignedByte());
        }
        context.flush();
        byte[] typed = keys.toByteArray();
        keys.reset();
        context.fireChannelRead(typed);
    }

    /** Whether the client has asked for output as it is. */
    boolean sendsBinary() {
        return ourOptions.get(BINARY);
    }

    private State next(ChannelHandlerContext context, int value) {
        return switch (state) {
            case DATA -> value == IAC ? State.COMMAND : key(value);
            case COMMAND -> command(value);
            case OPTION -> negotiate(context, value);
            case SUBNEGOTIATION -> value == IAC ? State.SUBNEGOTIATION_COMMAND : State.SUBNEGOTIATION;
            case SUBNEGOTIATION_COMMAND -> value == SE ? State.DATA : State.SUBNEGOTIATION;
        };
    }

    private State key(int value) {
        boolean isText = !theirOptions.get(BINARY);
        boolean endsEnter = isText && afterCarriageReturn && (value == '\n' || value == 0);
        afterCarriageReturn = isText && value == '\r';
        if (!endsEnter) {
            keys.write(isText && value == '\n' ? '\r' : value);
        }
        return State.DATA;
    }

    private State command(int value) {
        verb = value;
        return switch (value) {
            case IAC -> key(IAC);
            case BREAK, INTERRUPT -> key(CTRL_C);
            case ERASE_CHARACTER -> key(DELETE);
            case WILL, WONT, DO, DONT -> State.OPTION;
            case SB -> State.SUBNEGOTIATION;
            default -> State.DATA;
        };
    }

    /** A request for the state that already holds is an acknowledgement, and gets no answer. */
    private State negotiate(ChannelHandlerContext context, int option) {
        boolean aboutUs = verb == DO || verb == DONT;
        boolean wanted = verb == DO || verb == WILL;
        BitSet enabled = aboutUs ? ourOptions : theirOptions;
        if (verb == DO && option == TIMING_MARK) {
            say(context, WONT, option); // Always: a client discards output until it hears back.
        } else if (wanted != enabled.get(option) && answers[option] < MAX_ANSWERS) {
            answers[option]++;
            boolean on = wanted && (option == BINARY || option == SUPPRESS_GO_AHEAD || (aboutUs && option == ECHO));
            enabled.set(option, on);
            say(context, aboutUs ? (on ? WILL : WONT) : (on ? DO : DONT), option);
        }
        return State.DATA;
    }

    private static void say(ChannelHandlerContext context, int verb, int option) {
        TelnetClient.write(
                context.channel(), Unpooled.wrappedBuffer(new byte[] {(byte) IAC, (byte) verb, (byte) option}));
    }
}
