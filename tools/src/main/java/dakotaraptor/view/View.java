package dakotaraptor.view;

import dakotaraptor.vm.console.NetworkThread;
import dakotaraptor.vm.console.Ports;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The two things that can be done with a run: to serve its page, and to save it. */
public final class View {
    private static final byte[] LOOPBACK = {127, 0, 0, 1};

    private View() {}

    /**
     * A page that needs no server.
     *
     * @param remark a sentence on the bound that cut it short, or else empty
     */
    public record Saved(String html, String remark) {}

    /**
     * Serves the page until this thread is interrupted.
     *
     * @param input what the guest reads. If it is empty and the user {@code canType}, the page's console takes over.
     * @param port 0 for any that is free
     * @param listening gets the page's address
     */
    public static void serve(Setup setup, InputStream input, boolean canType, int port, Consumer<String> listening)
            throws IOException, InterruptedException {
        SessionThread thread = new SessionThread();
        try (ServerSocketChannel socket = Ports.bind(new InetSocketAddress(InetAddress.getByAddress(LOOPBACK), port))) {
            Guard guard = new Guard(socket.socket().getLocalPort());

            // Netty takes about as long to load as the first slice takes to record.
            CompletableFuture<NetworkThread> network = CompletableFuture.supplyAsync(() -> {
                NetworkThread started = new NetworkThread("view");
                started.serve(socket, channel -> Requests.welcome(channel, guard, thread));
                return started;
            });
            try {
                Session session = new Session(setup, Recording.Bounds.USUAL, input);
                thread.feedFrom(unscripted(setup, input), canType);
                listening.accept(guard.address());
                thread.serve(session);
            } finally {
                network.join().close();
            }
        }
    }

    /** Records the whole run, in which the guest reads {@code input}. */
    public static Saved save(Setup setup, InputStream input) throws IOException, InterruptedException {
        Session session = new Session(setup, Recording.Bounds.USUAL, input);
        SessionThread thread = new SessionThread();
        thread.feedFrom(unscripted(setup, input), false);
        thread.record(session);
        Archive archive = new Archive(session, Archive.Bounds.USUAL);
        Timeline timeline = archive.timeline();
        String remark = timeline.status() == Timeline.Status.FULL ? timeline.remark() : "";
        return new Saved(Page.standingAlone(archive.encode()), remark);
    }

    /** Under a schedule the session reads the input itself. */
    private static InputStream unscripted(Setup setup, InputStream input) {
        return setup.schedule() == null ? input : InputStream.nullInputStream();
    }
}
