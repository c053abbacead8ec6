package sluice.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Base64;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import sluice.http.Endpoint;

/** How the application names itself to a token URL (RFC 6749, 2.3.1). */
record OAuthClient(@Nullable String id, @Nullable String secret, boolean secretInBody) {
    OAuthClient sending(boolean inBody) {
        return new OAuthClient(id, secret, inBody);
    }

    Endpoint request(String url, Map<String, String> grant) {
        Endpoint endpoint = Endpoint.post(url).withoutAuth().header("Accept", "application/json");
        Map<String, String> form = new TreeMap<>(grant);
        if (id != null && secret != null && !secretInBody) {
            String pair = URLEncoder.encode(id, UTF_8) + ":" + URLEncoder.encode(secret, UTF_8);
            endpoint = endpoint.header(
                    "Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
        } else if (id != null) {
            form.put("client_id", id);
            if (secret != null) {
                form.put("client_secret", secret);
            }
        }
        return endpoint.form(form);
    }

    @Override
    public String toString() {
        return "client " + id;
    }
}
