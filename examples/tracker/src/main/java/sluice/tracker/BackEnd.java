package sluice.tracker;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import sluice.server.Server;

/** The Spring Boot server in this process. It can be stopped, to try working offline. Usable on any thread. */
final class BackEnd implements AutoCloseable {
    private final Path database;
    private final int port;
    private Server.@Nullable Running running;

    BackEnd(Path database) {
        this.database = database;
        this.running = Server.start(database, 0);
        this.port = running.port();
    }

    String url() {
        return "http://127.0.0.1:" + port + "/tracker/";
    }

    synchronized void start() {
        if (running == null) {
            running = Server.start(database, port);
        }
    }

    @Override
    public synchronized void close() {
        if (running != null) {
            running.close();
            running = null;
        }
    }
}
