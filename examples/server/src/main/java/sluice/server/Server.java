package sluice.server;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Starts the back end on loopback. {@code --server.port=N} chooses the port. */
@SpringBootApplication(proxyBeanMethods = false)
public final class Server {
    private Server() {}

    public static void main(String[] arguments) {
        SpringApplication.run(Server.class, arguments);
    }
}
