package dakotaraptor.vm.console;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import org.jspecify.annotations.Nullable;

/**
 * The telnet port. It is bound at once, so that a busy port is an error before anything boots. Netty takes longer to
 * load than the kernel takes to reach its prompt, so {@link TelnetClients} is started only when someone connects.
 */
final class TelnetServer implements AutoCloseable {
    private final ServerSocketChannel socket;
    private final Selector firstClient;
    private final Thread starter;
    private final Scrollback scrollback = new Scrollback();
    private volatile @Nullable TelnetClients clients;

    static TelnetServer open(InetSocketAddress address, InputQueue input, Controls controls) throws IOException {
        ServerSocketChannel socket = Ports.bind(address);
        try {
            TelnetServer server = new TelnetServer(socket, input, controls);
            server.starter.start();
            return server;
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    private TelnetServer(ServerSocketChannel socket, InputQueue input, Controls controls) throws IOException {
        this.socket = socket;
        this.firstClient = Selector.open();
        socket.register(firstClient, SelectionKey.OP_ACCEPT);
        this.starter = new Thread(() -> serveOnDemand(input, controls), "telnet starter");
        starter.setDaemon(true);
    }

    /** The selector wakes with nothing ready only when the server is closing. */
    private void serveOnDemand(InputQueue input, Controls controls) {
        try (firstClient) {
            if (firstClient.select() > 0) {
                clients = new TelnetClients(socket, scrollback, input, controls);
                clients.announceOutput(); // In case some came before the field was set.
            }
        } catch (IOException e) {
            System.err.println("telnet: " + e.getMessage());
        }
    }

    InetSocketAddress address() throws IOException {
        return (InetSocketAddress) socket.getLocalAddress();
    }

    /** Offers the guest's output to the clients. It never waits for them. */
    void broadcast(byte[] bytes, int count) {
        scrollback.append(bytes, count);
        TelnetClients running = clients;
        if (running != null) {
            running.announceOutput();
        }
    }

    @Override
    public void close() {
        firstClient.wakeup();
        try (socket) {
            starter.join();
            TelnetClients running = clients;
            if (running != null) {
                running.close();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (IOException e) {
            // The port is of no more use to us either way.
        }
    }
}
