package sluice.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Optional;
import sluice.json.Json;
import sluice.json.JsonException;

/** Reads a JWT's claims without checking its signature: they only tell when to refresh, and for whom. */
final class Jwt {
    private Jwt() {}

    static Optional<String> subject(String token) {
        return TokenReplies.text(claims(token), "sub");
    }

    /** By the issuer's own two times where it gives both, so that a wrong local clock does not matter. */
    static Optional<Duration> lifetime(String token, Instant now) {
        JsonObject claims = claims(token);
        Optional<Duration> issued = TokenReplies.seconds(claims, "iat");
        return TokenReplies.seconds(claims, "exp").map(expiry -> {
            if (issued.isPresent()) {
                return expiry.compareTo(issued.get()) < 0 ? expiry : expiry.minus(issued.get());
            }
            return expiry.minus(Duration.between(Instant.EPOCH, now));
        });
    }

    private static JsonObject claims(String token) {
        String[] parts = token.split("\\.", -1);
        if (parts.length != 3) {
            return new JsonObject();
        }
        try {
            byte[] payload =
                    Base64.getUrlDecoder().decode(parts[1].replace('+', '-').replace('/', '_'));
            return Json.standard().read(new String(payload, UTF_8), JsonObject.class);
        } catch (IllegalArgumentException | JsonException opaque) {
            return new JsonObject();
        }
    }
}
