package dev.winnow.examples.cluster;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A TCP proxy on the loopback address that counts round trips. One begins when a client sends on a connection for the first
 * time, or for the first time since the server did.
 */
final class Relay implements AutoCloseable {
    private final AtomicLong roundTrips = new AtomicLong();
    private final ServerSocket listener;
    private final int serverPort;

    Relay(int serverPort) throws IOException {
        this.listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
        this.serverPort = serverPort;
        inBackground(this::accept);
    }

    int port() {
        return listener.getLocalPort();
    }

    long roundTripsOf(Runnable action) {
        long before = roundTrips.get();
        action.run();
        return roundTrips.get() - before;
    }

    /** Each connection lasts until one of its ends closes. */
    @Override
    public void close() throws IOException {
        listener.close();
    }

    private void accept() {
        try {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
                AtomicBoolean answered = new AtomicBoolean(true);
                inBackground(() -> copy(client, server, () -> roundTrips.addAndGet(answered.getAndSet(false) ? 1 : 0)));
                inBackground(() -> copy(server, client, () -> answered.set(true)));
            }
        } catch (IOException closed) {
            // The relay or its server has been closed.
        }
    }

    private static void copy(Socket from, Socket to, Runnable onBytes) {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            InputStream in = from.getInputStream();
            byte[] buffer = new byte[1 << 16];
            for (int length; (length = in.read(buffer)) >= 0; ) {
                onBytes.run();
                to.getOutputStream().write(buffer, 0, length);
            }
        } catch (IOException closed) {
            // The other direction has ended.
        }
    }

    private static void inBackground(Runnable task) {
        Thread thread = new Thread(task, "relay");
        thread.setDaemon(true);
        thread.start();
    }
}
