package dakotaraptor.vm.console;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.ServerChannel;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.Promise;
import java.nio.channels.ServerSocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Accepts and serves the connections to a bound socket, on one Netty thread that owns the list of clients. */
final class TelnetClients implements AutoCloseable {
    static final int MAX_CLIENTS = 64;

    /** How long a client gets to take the last output when the machine stops. */
    private static final long FAREWELL_MILLIS = 2000;

    private final EventLoopGroup thread =
            new MultiThreadIoEventLoopGroup(1, new DefaultThreadFactory("telnet", true), NioIoHandler.newFactory());
    private final List<TelnetClient> clients = new ArrayList<>();
    private final AtomicBoolean outputAnnounced = new AtomicBoolean();
    private final Promise<Boolean> allGone = thread.next().newPromise();
    private boolean closing;

    TelnetClients(ServerSocketChannel socket, Scrollback scrollback, InputQueue input, Controls controls) {
        ChannelFactory<ServerChannel> bound = () -> new NioServerSocketChannel(socket);
        new ServerBootstrap()
                .group(thread)
                .channelFactory(bound)
                .childOption(ChannelOption.ALLOCATOR, new UnpooledByteBufAllocator(false))
                .childOption(ChannelOption.ALLOW_HALF_CLOSURE, true)
                .childOption(ChannelOption.AUTO_READ, false)
                .childHandler(new ChannelInitializer<Channel>() {
                    @Override
                    protected void initChannel(Channel channel) {
                        admit(channel, new TelnetClient(channel, scrollback, input, controls));
                    }
                })
                .register()
                .syncUninterruptibly();
    }

    private void admit(Channel channel, TelnetClient client) {
        if (closing || !makeRoom()) {
            client.show("telnet: no room for another client\n");
            client.drop();
            return;
        }
        clients.add(client);
        channel.pipeline().addLast(new BrowserGuard(), new TelnetDecoder(), client);
        channel.closeFuture().addListener(closed -> {
            clients.remove(client);
            noteIfAllGone();
        });
    }

    /** A client that has finished sending may well have left, which nothing tells us until the guest prints. */
    private boolean makeRoom() {
        for (TelnetClient client : List.copyOf(clients)) {
            if (clients.size() >= MAX_CLIENTS && client.hasFinishedSending()) {
                client.drop();
            }
        }
        return clients.size() < MAX_CLIENTS;
    }

    /** Any thread may call this, as often as it likes: at most one task is ever queued. */
    void announceOutput() {
        if (!outputAnnounced.getAndSet(true)) {
            thread.execute(() -> {
                outputAnnounced.set(false);
                List.copyOf(clients).forEach(TelnetClient::catchUp);
            });
        }
    }

    private void noteIfAllGone() {
        if (closing && clients.isEmpty()) {
            allGone.trySuccess(true);
        }
    }

    @Override
    public void close() {
        thread.execute(() -> {
            closing = true;
            List.copyOf(clients).forEach(TelnetClient::leave);
            noteIfAllGone();
        });
        allGone.awaitUninterruptibly(FAREWELL_MILLIS);
        thread.shutdownGracefully(0, 0, TimeUnit.MILLISECONDS).awaitUninterruptibly(FAREWELL_MILLIS);
    }
}
