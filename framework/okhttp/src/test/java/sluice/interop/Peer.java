package sluice.interop;

import java.io.File;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A program on a free loopback port. */
final class Peer implements AutoCloseable {
    final int port;
    private final Process process;

    /** Starts a Node program. The argument PORT stands for the port. */
    Peer(String... arguments) throws Exception {
        this("node", List.of(arguments));
    }

    static Peer spring(String... settings) throws Exception {
        Path built = Path.of("../../examples/server/target").toAbsolutePath();
        String path = built.resolve("classes") + File.pathSeparator + Files.readString(built.resolve("classpath.txt"));
        return new Peer(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                Stream.concat(
                                Stream.of(
                                        "-XX:TieredStopAtLevel=1",
                                        "-cp",
                                        path,
                                        "sluice.server.Server",
                                        "--server.port=PORT"),
                                Stream.of(settings))
                        .toList());
    }

    /** Debian's packages are for its own Python, which need not be the first on the path. */
    static Peer django(Path database) throws Exception {
        return new Peer(
                System.getenv().getOrDefault("DJANGO_PYTHON", "/usr/bin/python3"),
                List.of("django_contacts.py", "PORT", database.toString()));
    }

    private Peer(String program, List<String> arguments) throws Exception {
        InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
        try (ServerSocket free = new ServerSocket(0, 1, loopback)) {
            port = free.getLocalPort();
        }
        Path log = Path.of("target", "peer-" + port + ".log").toAbsolutePath();
        List<String> command = Stream.concat(
                        Stream.of(program), arguments.stream().map(it -> it.replace("PORT", String.valueOf(port))))
                .toList();
        process = new ProcessBuilder(command)
                .directory(new File("src/test/interop"))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        for (int tries = 0; ; tries++) {
            try {
                new java.net.Socket(loopback, port).close();
                return;
            } catch (ConnectException notYet) {
                if (process.waitFor(100, TimeUnit.MILLISECONDS) || tries == 600) {
                    process.destroyForcibly();
                    throw new AssertionError(command + " did not start: " + Files.readString(log), notYet);
                }
            }
        }
    }

    String url() {
        return "http://127.0.0.1:" + port + "/";
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
