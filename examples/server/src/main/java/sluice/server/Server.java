package sluice.server;

import java.nio.file.Path;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** Starts the back end on loopback. {@code --server.port=N} chooses the port. */
@SpringBootApplication(proxyBeanMethods = false)
public final class Server {
    private Server() {}

    public static void main(String[] arguments) {
        SpringApplication.run(Server.class, arguments);
    }

    /**
     * Starts it in this process, with the tracker's issues in a file. Port 0 is any free one. Closing the result stops
     * it.
     */
    public static Running start(Path database, int port) {
        SpringApplication application = new SpringApplication(Server.class);
        application.setRegisterShutdownHook(false);
        return new Running(
                application.run("--server.port=" + port, "--spring.datasource.url=jdbc:sqlite:" + database.toUri()));
    }

    /** A server in this process. Usable on any thread. */
    public static final class Running implements AutoCloseable {
        private final ConfigurableApplicationContext context;

        private Running(ConfigurableApplicationContext context) {
            this.context = context;
        }

        /** Returns the port that it listens on. */
        public int port() {
            return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
        }

        @Override
        public void close() {
            context.close();
        }
    }
}
