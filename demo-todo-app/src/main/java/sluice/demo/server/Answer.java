package sluice.demo.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.util.Map;
import java.util.UUID;

/** A response of the built-in server. */
record Answer(int status, String body, Map<String, String> headers) {
    static Answer json(int status, String body) {
        return new Answer(status, body, Map.of());
    }

    /** json-server reports these errors as HTML too. */
    static Answer page(int status, String text) {
        return new Answer(
                status,
                "<pre>" + text.replace("<", "&lt;") + "</pre>",
                Map.of("Content-Type", "text/html; charset=utf-8"));
    }

    void sendTo(HttpExchange exchange) throws IOException {
        byte[] bytes = body.getBytes(UTF_8);
        exchange.getResponseHeaders().set("Content-Type", "application/json; charset=utf-8");
        headers.forEach(exchange.getResponseHeaders()::set);
        if (status == 200 && exchange.getRequestMethod().equals("GET")) {
            String tag = "W/\"" + UUID.nameUUIDFromBytes(bytes) + "\"";
            exchange.getResponseHeaders().set("ETag", tag);
            if (tag.equals(exchange.getRequestHeaders().getFirst("If-None-Match"))
                    && !"no-cache".equals(exchange.getRequestHeaders().getFirst("Cache-Control"))) {
                exchange.sendResponseHeaders(304, -1);
                return;
            }
        }
        exchange.sendResponseHeaders(status, bytes.length);
        exchange.getResponseBody().write(bytes);
    }
}
