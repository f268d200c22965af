package dakotaraptor.vm.debug;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageCodec;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Frames packets as {@code $payload#checksum}, acknowledges them until gdb says not to, and sends one again when gdb
 * answers it with {@code -}. A stray byte between packets closes the connection, so a web page that makes a browser
 * post to this port gets nowhere. A peer that does not read its replies is dropped too.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A write fails only when the connection is closing anyway.
final class PacketCodec extends ByteToMessageCodec<String> {
    static final int MAX_PACKET = 0x4000;

    /** How many packets may wait for the machine. gdb itself sends one at a time. */
    static final int MAX_BACKLOG = 64;

    /** What Ctrl-C, a byte outside any packet, is decoded to. */
    static final String INTERRUPT = "\u0003";

    private static final long MAX_UNSENT_BYTES = 16 << 20;
    private static final int FRAMING = "$#00".length();
    private static final int ESCAPE_BIT = 0x20;

    private boolean acknowledges = true;
    private boolean refused;

    /** The latest frame sent, while gdb may still ask for it again. */
    private String unacknowledged = "";

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        int first = in.getByte(in.readerIndex());
        boolean deaf = context.channel().bytesBeforeWritable() > MAX_UNSENT_BYTES;
        if (refused || deaf || "$+-\r\n\u0003".indexOf(first) < 0) {
            refuse(context, in);
        } else if (first == '$') {
            decodePacket(context, in, out);
        } else {
            switch (in.readByte()) {
                case '+' -> unacknowledged = "";
                case '-' -> context.writeAndFlush(Unpooled.copiedBuffer(unacknowledged, StandardCharsets.ISO_8859_1));
                case '\u0003' -> out.add(INTERRUPT);
                default -> {}
            }
        }
    }

    private void decodePacket(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
        int length = in.bytesBefore((byte) '#') - 1;
        if (length < 0 ? in.readableBytes() > MAX_PACKET + FRAMING : length > MAX_PACKET) {
            refuse(context, in);
        } else if (length >= 0 && in.readableBytes() >= length + FRAMING) {
            String frame = in.readCharSequence(length + FRAMING, StandardCharsets.ISO_8859_1)
                    .toString();
            String payload = frame.substring(1, 1 + length);
            boolean intact = frame.substring(length + 2).equalsIgnoreCase(checksum(payload));
            if (acknowledges) {
                context.writeAndFlush(Unpooled.wrappedBuffer(new byte[] {(byte) (intact ? '+' : '-')}));
            }
            if (intact && payload.equals("QStartNoAckMode")) {
                context.channel().writeAndFlush("OK");
                acknowledges = false;
            } else if (intact) {
                out.add(payload);
            }
        }
    }

    private void refuse(ChannelHandlerContext context, ByteBuf in) {
        refused = true;
        in.skipBytes(in.readableBytes());
        context.close();
    }

    @Override
    protected void encode(ChannelHandlerContext context, String packet, ByteBuf out) {
        StringBuilder payload = new StringBuilder();
        for (int i = 0; i < packet.length(); i++) {
            char c = packet.charAt(i);
            if ("$#}*".indexOf(c) >= 0) {
                payload.append('}').append((char) (c ^ ESCAPE_BIT));
            } else {
                payload.append(c);
            }
        }
        String frame = "$" + payload + "#" + checksum(payload);
        unacknowledged = acknowledges ? frame : "";
        out.writeCharSequence(frame, StandardCharsets.ISO_8859_1);
    }

    private static String checksum(CharSequence payload) {
        return Hex.ofByte(payload.chars().sum());
    }
}
