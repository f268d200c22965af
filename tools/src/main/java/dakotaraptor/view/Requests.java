package dakotaraptor.view;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;
import static io.netty.handler.codec.http.HttpResponseStatus.INTERNAL_SERVER_ERROR;
import static io.netty.handler.codec.http.HttpResponseStatus.METHOD_NOT_ALLOWED;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static io.netty.handler.codec.http.HttpResponseStatus.OK;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.codec.http.HttpServerKeepAliveHandler;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Answers the HTTP requests of one connection: files at once, and questions when the session's thread gets to them. */
final class Requests extends SimpleChannelInboundHandler<FullHttpRequest> {
    private static final String API = "api/";

    /** The only request with a body is typing, or a paste. */
    private static final int LARGEST_BODY = 64 << 10;

    private final Guard guard;
    private final SessionThread session;

    private Requests(Guard guard, SessionThread session) {
        this.guard = guard;
        this.session = session;
    }

    static void welcome(Channel channel, Guard guard, SessionThread session) {
        channel.pipeline()
                .addLast(new HttpServerCodec(), new HttpServerKeepAliveHandler())
                .addLast(new HttpObjectAggregator(LARGEST_BODY), new Requests(guard, session));
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A write fails only when the browser has gone.
    protected void channelRead0(ChannelHandlerContext context, FullHttpRequest request) {
        HttpHeaders headers = request.headers();
        String target = guard.admit(request.uri(), headers.getAll("Host"), headers.getAll("Origin"));
        if (target == null || request.decoderResult().isFailure()) {
            context.writeAndFlush(response(FORBIDDEN, "plain", "Open the address that dakota view printed.\n"))
                    .addListener(ChannelFutureListener.CLOSE);
            return;
        }
        QueryStringDecoder query = new QueryStringDecoder(target);
        String path = query.rawPath();
        boolean typing = path.equals(API + "type");
        if (!request.method().equals(typing ? HttpMethod.POST : HttpMethod.GET)) {
            context.writeAndFlush(response(METHOD_NOT_ALLOWED, "plain", "That method is not for this address.\n"));
        } else if (typing) {
            byte[] keys = ByteBufUtil.getBytes(request.content());
            ask(context, api -> api.type(keys));
        } else if (path.startsWith(API)) {
            ask(context, api -> api.ask(path.substring(API.length()), query.parameters()));
        } else if (path.isEmpty()) {
            context.writeAndFlush(response(OK, "html", Page.served()));
        } else {
            String type = path.endsWith(".js") ? "javascript" : path.endsWith(".css") ? "css" : "plain";
            context.writeAndFlush(found(type, Assets.find(path)));
        }
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored")
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        context.close();
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    private void ask(ChannelHandlerContext context, Function<Api, @Nullable Object> question) {
        session.post(current -> context.writeAndFlush(answer(new Api(current), question)));
    }

    private static FullHttpResponse answer(Api api, Function<Api, @Nullable Object> question) {
        try {
            Object answer = question.apply(api);
            return found("json", answer == null ? null : Wire.JSON.toJson(answer));
        } catch (IllegalArgumentException malformed) {
            return response(BAD_REQUEST, "plain", String.valueOf(malformed.getMessage()));
        } catch (RuntimeException bug) {
            return response(INTERNAL_SERVER_ERROR, "plain", "Internal error: " + bug + " at " + bug.getStackTrace()[0]);
        }
    }

    private static FullHttpResponse found(String type, @Nullable String text) {
        return text == null ? response(NOT_FOUND, "plain", "There is nothing here.\n") : response(OK, type, text);
    }

    private static FullHttpResponse response(HttpResponseStatus status, String type, String text) {
        byte[] body = text.getBytes(StandardCharsets.UTF_8);
        FullHttpResponse response =
                new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(body));
        response.headers()
                .set("Content-Type", (type.equals("json") ? "application/" : "text/") + type + "; charset=utf-8")
                .set("Content-Length", body.length)
                .set("Cache-Control", "no-store")
                .set("Referrer-Policy", "no-referrer")
                .set("X-Content-Type-Options", "nosniff")
                .set("X-Frame-Options", "DENY");
        return response;
    }
}
