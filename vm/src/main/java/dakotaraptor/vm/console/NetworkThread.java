package dakotaraptor.vm.console;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.nio.channels.ServerSocketChannel;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One Netty thread, which serves a bound socket and all its connections until it is closed. */
public final class NetworkThread implements AutoCloseable {
    /** How long a peer gets to take the last output when the machine stops. */
    public static final long FAREWELL_MILLIS = 2000;

    private final EventLoopGroup group;

    public NetworkThread(String name) {
        group = new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory(name, true), NioIoHandler.newFactory());
    }

    /** Starts to accept. {@code welcome} gets each connection on this thread, before anything is read from it. */
    public void serve(ServerSocketChannel socket, Consumer<Channel> welcome) {
        ChannelFactory<ServerChannel> bound = () -> new NioServerSocketChannel(socket);
        new ServerBootstrap()
                .group(group)
                .channelFactory(bound)
                .childOption(ChannelOption.ALLOCATOR, new UnpooledByteBufAllocator(false))
                .childHandler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        welcome.accept(channel);
                    }
                })
                .register()
                .syncUninterruptibly();
    }

    EventLoop loop() {
        return group.next();
    }

    @Override
    public void close() {
        group.shutdownGracefully(0, 0, TimeUnit.MILLISECONDS).awaitUninterruptibly(FAREWELL_MILLIS);
    }
}
