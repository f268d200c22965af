package dakotaraptor.vm.console;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.ServerSocketChannel;

/** Binds a port without loading Netty. A {@link NetworkThread} can serve it later. */
public final class Ports {
    /** How many connections may wait to be accepted. */
    private static final int BACKLOG = 128;

    private Ports() {}

    /** An IPv4 address gets an IPv4 socket, so that nothing listens more widely than was asked. */
    public static ServerSocketChannel bind(InetSocketAddress address) throws IOException {
        ServerSocketChannel socket = address.getAddress() instanceof Inet4Address
                ? ServerSocketChannel.open(StandardProtocolFamily.INET)
                : ServerSocketChannel.open();
        try {
            socket.bind(address, BACKLOG).configureBlocking(false);
            return socket;
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }
}
