package sluice.demo.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import sluice.json.Json;

/** Short-lived access tokens, and refresh tokens that work once. */
final class TokenIssuer {
    private static final Duration LIFE = Duration.ofSeconds(30);
    private static final SecureRandom RANDOM = new SecureRandom();

    final String secret = random();
    private final Map<String, Instant> accessTokens = new HashMap<>();
    private final Set<String> refreshTokens = new HashSet<>();

    synchronized Answer refresh(@Nullable String token) {
        if (token == null
                || !(refreshTokens.remove(token)
                        || MessageDigest.isEqual(token.getBytes(UTF_8), secret.getBytes(UTF_8)))) {
            return Answer.json(400, "{\"error\":\"invalid_grant\"}");
        }
        String access = random();
        String refresh = random();
        accessTokens.values().removeIf(Instant.now()::isAfter);
        accessTokens.put("Bearer " + access, Instant.now().plus(LIFE));
        refreshTokens.add(refresh);
        String reply = Json.standard()
                .write(Map.of(
                        "token_type",
                        "Bearer",
                        "access_token",
                        access,
                        "refresh_token",
                        refresh,
                        "expires_in",
                        LIFE.toSeconds()));
        return new Answer(200, reply, Map.of("Cache-Control", "no-store"));
    }

    synchronized boolean accepts(@Nullable String authorization) {
        return accessTokens.getOrDefault(authorization, Instant.MIN).isAfter(Instant.now());
    }

    synchronized void expireAccessTokens() {
        accessTokens.clear();
    }

    private static String random() {
        byte[] bytes = new byte[32];
        RANDOM.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }
}
