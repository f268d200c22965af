package dakotaraptor.vm.debug;

import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.console.NetworkThread;
import dakotaraptor.vm.console.Ports;
import dakotaraptor.vm.debug.Debugger.Stop;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Serves one gdb at a time. {@link #bind} the port, {@link #serve} a machine before it runs, and tell gdb how it
 * {@link #exited}. The machine waits for the first gdb. One that leaves lets it run on, and a later one stops it again.
 *
 * <p>A connection counts as a gdb only once it has sent a packet, so checking that the port is open disturbs nothing.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A write fails only when the connection is closing anyway.
public final class GdbServer implements AutoCloseable {
    private final ServerSocketChannel socket;
    private final InetSocketAddress address;
    private @Nullable NetworkThread network;
    private @Nullable Target target;

    private GdbServer(ServerSocketChannel socket) throws IOException {
        this.socket = socket;
        this.address = (InetSocketAddress) socket.getLocalAddress();
    }

    public static GdbServer bind(InetSocketAddress address) throws IOException {
        return new GdbServer(Ports.bind(address));
    }

    public InetSocketAddress address() {
        return address;
    }

    /** Starts to accept connections, on behalf of a machine that has not run yet. */
    public void serve(Machine machine, Debuggee debuggee) {
        Target served = new Target(machine, debuggee);
        target = served;
        network = new NetworkThread("gdb");
        network.serve(
                socket, channel -> channel.pipeline().addLast(new PacketCodec(), new Connection(channel, served)));
    }

    /**
     * On the machine's thread: stops as if {@code thread} had received the signal that gdb knows by this number, and
     * returns when gdb resumes. With no gdb connected it returns at once.
     */
    public void stop(GuestThread thread, int signal, String message) {
        if (target != null) {
            target.stop(new Stop(signal, thread, ""), message);
        }
    }

    /** On the machine's thread, after it has halted. */
    public void exited(int status) {
        if (target != null && target.session != null) {
            target.session.exited(status);
        }
    }

    @Override
    public void close() {
        Connection last = target == null ? null : target.connection;
        if (last != null) {
            last.hangUp();
            last.channel.closeFuture().awaitUninterruptibly(NetworkThread.FAREWELL_MILLIS);
        }
        if (network != null) {
            network.close();
        }
        try {
            socket.close();
        } catch (IOException e) {
            // The port is of no more use to us either way.
        }
    }

    /** The machine's side: which connection has it, if any. Used on the machine's thread. */
    private static final class Target {
        final Machine machine;
        final Debuggee debuggee;
        final Debugger debugger;

        @Nullable
        Connection connection;

        @Nullable
        GdbSession session;

        Target(Machine machine, Debuggee debuggee) {
            this.machine = machine;
            this.debuggee = debuggee;
            this.debugger = new Debugger(machine, debuggee, this::stopped);
        }

        void receive(Connection from, String packet) {
            GdbSession current = session;
            if (!from.admitted && (current == null || current.isOver())) {
                from.admitted = true;
                connection = from;
                session = new GdbSession(machine, debuggee, debugger, from);
                boolean running = debugger.stop() == null;
                session.receive(packet);
                if (running) {
                    debugger.interrupt();
                }
            } else if (current == null || !from.equals(connection)) {
                from.hangUp();
            } else if (packet.equals(PacketCodec.INTERRUPT)) {
                debugger.interrupt();
            } else {
                current.receive(packet);
            }
        }

        void closed(Connection which) {
            if (which.equals(connection)) {
                connection = null;
                session = null;
                debugger.detach();
            }
        }

        void stop(Stop stop, String message) {
            if (session != null && !session.isOver()) {
                session.print(message);
                debugger.stopAt(stop);
            }
        }

        private void stopped(Stop stop) {
            if (session != null) {
                session.stopped(stop);
            }
        }
    }

    /** Netty's side: it hands each packet to the machine's thread, and drops a peer that floods it. */
    private static final class Connection extends SimpleChannelInboundHandler<String> implements GdbSession.Peer {
        final Channel channel;
        private final Target target;
        private final AtomicInteger backlog = new AtomicInteger();

        /** Whether it has ever had the machine. Used on the machine's thread. */
        boolean admitted;

        Connection(Channel channel, Target target) {
            this.channel = channel;
            this.target = target;
        }

        @Override
        protected void channelRead0(ChannelHandlerContext context, String packet) {
            if (backlog.incrementAndGet() > PacketCodec.MAX_BACKLOG) {
                channel.close();
                return;
            }
            target.machine.post(() -> {
                backlog.decrementAndGet();
                target.receive(this, packet);
            });
        }

        @Override
        public void channelInactive(ChannelHandlerContext context) {
            target.machine.post(() -> target.closed(this));
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            channel.close();
        }

        @Override
        public void send(String packet) {
            channel.writeAndFlush(packet);
        }

        @Override
        public void hangUp() {
            channel.writeAndFlush(Unpooled.EMPTY_BUFFER).addListener(ChannelFutureListener.CLOSE);
        }
    }
}
