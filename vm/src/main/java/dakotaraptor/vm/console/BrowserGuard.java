package dakotaraptor.vm.console;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Drops a connection that opens as a web request. Any page can make a browser POST to a loopback port, and the body
 * would run in the guest's shell. The first bytes are held only for as long as they could still be such an opening.
 */
final class BrowserGuard extends ByteToMessageDecoder {
    private static final String TLS_HANDSHAKE = "\u0016\u0003";
    private static final List<String> OPENINGS = List.of(
            "GET ", "HEAD ", "POST ", "PUT ", "DELETE ", "CONNECT ", "OPTIONS ", "TRACE ", "PATCH ", TLS_HANDSHAKE);
    private static final int LONGEST_OPENING = 8;

    private boolean refused;

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
    protected void decode(ChannelHandlerContext context, ByteBuf input, List<Object> unused) {
        int length = Math.min(input.readableBytes(), LONGEST_OPENING);
        String start = input.toString(input.readerIndex(), length, StandardCharsets.ISO_8859_1);
        boolean undecided = false;
        for (String opening : OPENINGS) {
            refused |= start.startsWith(opening);
            undecided |= opening.startsWith(start);
        }
        if (refused) {
            input.skipBytes(input.readableBytes());
            context.close();
        } else if (!undecided) {
            context.pipeline().remove(this); // This passes on what was held.
        }
    }
}
