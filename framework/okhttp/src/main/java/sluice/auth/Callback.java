package sluice.auth;

import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Listens on loopback for the browser's return. */
final class Callback implements AutoCloseable {
    private static final Pattern LOOPBACK =
            Pattern.compile("(http://(127\\.0\\.0\\.1|\\[::1]|localhost))(?::(\\d{1,5}))?(/[\\w./~-]*)?");

    /** A cancelled sign-in may not have let go of its fixed port yet when the next one begins. */
    private static final Map<Integer, Semaphore> FIXED_PORTS = new ConcurrentHashMap<>();

    /** @param port 0 for any that is free */
    record Address(String origin, String host, int port, String path) {
        static Address of(String uri) {
            Matcher parts = LOOPBACK.matcher(uri);
            int port = parts.matches() ? Integer.parseInt(requireNonNullElse(parts.group(3), "0")) : -1;
            if (port < 0 || port > 65_535) {
                throw new IllegalArgumentException(
                        "The browser can return only to http://127.0.0.1, http://[::1] or http://localhost, with a port and a plain path: "
                                + uri);
            }
            return new Address(parts.group(1), parts.group(2), port, requireNonNullElse(parts.group(4), ""));
        }
    }

    private final Address address;
    private final List<HttpServer> servers = new ArrayList<>();
    private final Semaphore turn;

    Callback(Address address, HttpHandler handler) throws IOException, InterruptedException {
        this.address = address;
        Semaphore shared =
                address.port == 0 ? null : FIXED_PORTS.computeIfAbsent(address.port, unused -> new Semaphore(1));
        turn = shared != null && shared.tryAcquire(2, TimeUnit.SECONDS) ? shared : new Semaphore(0);
        try {
            listen(address.host.equals("[::1]") ? "::1" : "127.0.0.1", address.port, handler);
        } catch (IOException taken) {
            turn.release();
            throw new IOException(
                    "Cannot listen for the browser at " + address.host + ":" + address.port + ": " + taken.getMessage(),
                    taken);
        }
        if (address.host.equals("localhost")) {
            try {
                listen("::1", port(), handler);
            } catch (IOException noIpv6) {
                // The browser then falls back on IPv4.
            }
        }
    }

    private void listen(String ip, int port, HttpHandler handler) throws IOException {
        HttpServer server = HttpServer.create();
        try {
            server.bind(new InetSocketAddress(InetAddress.getByName(ip), port), 0);
        } catch (IOException taken) {
            server.stop(0);
            throw taken;
        }
        server.createContext(address.path.isEmpty() ? "/" : address.path, handler);
        // A browser may open a connection and send nothing, which must not hold up the real one.
        server.setExecutor(task -> {
            Thread thread = new Thread(task, "sluice-sign-in");
            thread.setDaemon(true);
            thread.start();
        });
        server.start();
        servers.add(server);
    }

    private int port() {
        return servers.get(0).getAddress().getPort();
    }

    String uri() {
        return address.origin + ":" + port() + address.path;
    }

    @Override
    public void close() {
        // With the interrupt of a cancelled run, stopping would not wait for the port to be free.
        boolean interrupted = Thread.interrupted();
        servers.forEach(server -> server.stop(0));
        turn.release();
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
