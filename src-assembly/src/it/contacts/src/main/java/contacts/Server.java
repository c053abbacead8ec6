package contacts;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import contacts.Model.Contact;
import contacts.Model.Login;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** A stand-in for a real back end. It answers on one thread, so its data needs no lock. */
final class Server implements AutoCloseable {
    private final Gson gson = new Gson();
    private final String token = "outlasts-a-restart";
    private final Map<Long, Contact> contacts = new TreeMap<>(Map.of(
            1L, new Contact(1, "Ada Lovelace", "ada@example.com"),
            2L, new Contact(2, "Alan Turing", "alan@example.com"),
            3L, new Contact(3, "Grace Hopper", "grace@example.com"),
            4L, new Contact(4, "Adam Osborne", "adam@example.com")));
    private final HttpServer http =
            HttpServer.create(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0), 0);

    Server() throws IOException {
        http.createContext("/", this::answer);
        http.start();
    }

    String url() {
        return "http://127.0.0.1:" + http.getAddress().getPort() + "/";
    }

    @Override
    public void close() {
        http.stop(0); // its thread would keep the JVM alive
    }

    private void answer(HttpExchange exchange) throws IOException {
        String route =
                exchange.getRequestMethod() + " " + exchange.getRequestURI().getPath();
        String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        if (route.equals("POST /login") && new Login("ann", "secret").equals(gson.fromJson(body, Login.class))) {
            reply(exchange, 200, Map.of("access_token", token, "token_type", "Bearer"));
        } else if (!("Bearer " + token).equals(exchange.getRequestHeaders().getFirst("Authorization"))) {
            reply(exchange, 401, "Not signed in");
        } else if (route.equals("GET /contacts")) {
            String query = exchange.getRequestURI().getRawQuery();
            reply(exchange, 200, search(query == null ? "" : URLDecoder.decode(query.replaceFirst("^q=", ""), UTF_8)));
        } else if (route.matches("GET /contacts/[1-4]")) {
            reply(exchange, 200, contacts.get(Long.valueOf(route.substring(route.length() - 1))));
        } else if (route.startsWith("PUT /contacts/")) {
            Contact contact = gson.fromJson(body, Contact.class);
            boolean saved = contact.email().contains("@") && contacts.replace(contact.id(), contact) != null;
            reply(exchange, saved ? 200 : 422, saved ? contact : Map.of("detail", "Not a valid address"));
        } else {
            reply(exchange, 404, "No such route");
        }
    }

    private List<Contact> search(String text) {
        System.out.println("searched: " + text);
        return contacts.values().stream()
                .filter(contact -> contact.name().toLowerCase(Locale.ROOT).contains(text.toLowerCase(Locale.ROOT)))
                .toList();
    }

    private void reply(HttpExchange exchange, int status, Object value) throws IOException {
        byte[] bytes = gson.toJson(value).getBytes(UTF_8);
        try (exchange) {
            exchange.getResponseHeaders().set("Content-Type", "application/json");
            exchange.sendResponseHeaders(status, bytes.length);
            exchange.getResponseBody().write(bytes);
        }
    }
}
