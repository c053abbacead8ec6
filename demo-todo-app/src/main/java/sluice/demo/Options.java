package sluice.demo;

import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import okhttp3.HttpUrl;
import sluice.persist.Persistence;

/** What the command line asked for. */
record Options(Optional<HttpUrl> server, Path data, boolean devTools, boolean help) {
    static final String USAGE = """
            Usage: sluice-todo [--server URL] [--data DIR] [--devtools]

              --server URL  Use a back end with json-server's /todos routes instead of the built-in one.
              --data DIR    Keep todos and settings in this folder instead of your user data folder.
              --devtools    Connect to Redux DevTools at 127.0.0.1:8000.
              --help        Show this text.
            """;

    static Options parse(List<String> arguments) {
        Deque<String> rest = new ArrayDeque<>();
        arguments.forEach(argument ->
                rest.addAll(argument.startsWith("--") ? List.of(argument.split("=", 2)) : List.of(argument)));
        Optional<HttpUrl> server = Optional.empty();
        Path data = Persistence.userFolder("sluice-todo");
        boolean devTools = false;
        boolean help = false;
        while (!rest.isEmpty()) {
            String flag = rest.remove();
            switch (flag) {
                case "--server" -> server = Optional.of(url(valueOf(flag, rest)));
                case "--data" -> data = Path.of(valueOf(flag, rest)).toAbsolutePath();
                case "--devtools" -> devTools = true;
                case "--help", "-h" -> help = true;
                default -> throw new IllegalArgumentException("Unknown option " + flag + ".");
            }
        }
        return new Options(server, data, devTools, help);
    }

    private static String valueOf(String flag, Deque<String> rest) {
        if (rest.isEmpty() || rest.element().isBlank() || rest.element().startsWith("--")) {
            throw new IllegalArgumentException(flag + " needs a value.");
        }
        return rest.remove();
    }

    private static HttpUrl url(String text) {
        HttpUrl url = HttpUrl.parse(text.endsWith("/") ? text : text + "/");
        if (url == null || url.query() != null) {
            throw new IllegalArgumentException("--server needs a URL like http://127.0.0.1:3000, not " + text + ".");
        }
        return url;
    }
}
