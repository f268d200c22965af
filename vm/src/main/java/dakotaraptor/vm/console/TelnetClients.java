package dakotaraptor.vm.console;

import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.nio.AbstractNioChannel.NioUnsafe;
import io.netty.util.concurrent.Promise;
import java.net.SocketException;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Accepts and serves the connections to a bound socket, on one Netty thread that owns the list of clients. */
final class TelnetClients implements AutoCloseable {
    static final int MAX_CLIENTS = 64;

    private final NetworkThread thread = new NetworkThread("telnet");
    private final List<TelnetClient> clients = new ArrayList<>();
    private final AtomicBoolean outputAnnounced = new AtomicBoolean();
    private final Promise<Boolean> allGone = thread.loop().newPromise();
    private boolean closing;

    TelnetClients(ServerSocketChannel socket, Scrollback scrollback, InputQueue input, Controls controls) {
        thread.serve(socket, channel -> {
            channel.config().setAutoRead(false).setOption(ChannelOption.ALLOW_HALF_CLOSURE, true);
            keepUrgentData(channel);
            admit(channel, new TelnetClient(channel, scrollback, input, controls));
        });
    }

    /** A client's Synch has one byte of its command as TCP's urgent data, which a socket would leave out. */
    private static void keepUrgentData(Channel channel) {
        try {
            ((SocketChannel) ((NioUnsafe) channel.unsafe()).ch()).socket().setOOBInline(true);
        } catch (SocketException e) {
            // The client has already gone, which the first read will find.
        }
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
            thread.loop().execute(() -> {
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
        thread.loop().execute(() -> {
            closing = true;
            List.copyOf(clients).forEach(TelnetClient::leave);
            noteIfAllGone();
        });
        allGone.awaitUninterruptibly(NetworkThread.FAREWELL_MILLIS);
        thread.close();
    }
}
