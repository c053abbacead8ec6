package sluice.auth.internal;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import sluice.auth.Tokens;
import sluice.json.Json;

/** The versioned text in which tokens are kept. Any thread. */
public final class SavedTokens {
    private static final int FORMAT = 1;

    private SavedTokens() {}

    public static String write(Tokens tokens) {
        JsonObject saved = new JsonObject();
        saved.addProperty("format", FORMAT);
        saved.addProperty("accessToken", tokens.accessToken());
        tokens.refreshToken().ifPresent(value -> saved.addProperty("refreshToken", value));
        tokens.expiresIn().ifPresent(value -> saved.addProperty("expiresIn", value.toString()));
        tokens.receivedAt().ifPresent(value -> saved.addProperty("receivedAt", value.toString()));
        tokens.user().ifPresent(value -> saved.addProperty("user", value));
        return Json.standard().write(saved);
    }

    /** Reads the text, or throws an error that quotes nothing of it. */
    public static Tokens read(String text) throws IOException {
        try {
            JsonObject saved = Json.standard().read(text, JsonObject.class);
            int format = saved.get("format").getAsInt();
            if (format != FORMAT) {
                throw new IOException("it has format " + format + ", and this program reads " + FORMAT);
            }
            String access = saved.get("accessToken").getAsString();
            Optional<String> refresh = field(saved, "refreshToken");
            Tokens tokens = (access.isEmpty()
                            ? Tokens.ofRefreshToken(refresh.orElseThrow())
                            : Tokens.of(access, refresh.orElse(null)))
                    .expiresIn(field(saved, "expiresIn").map(Duration::parse).orElse(Duration.ZERO));
            tokens = field(saved, "receivedAt")
                    .map(Instant::parse)
                    .map(tokens::receivedAt)
                    .orElse(tokens);
            return field(saved, "user").map(tokens::forUser).orElse(tokens);
        } catch (RuntimeException damaged) {
            // Without the cause, which might quote a token.
            throw new IOException("it is damaged (" + damaged.getClass().getSimpleName() + ")");
        }
    }

    private static Optional<String> field(JsonObject saved, String name) {
        return saved.get(name) instanceof JsonPrimitive value
                ? Optional.of(value.getAsString()).filter(text -> !text.isBlank())
                : Optional.empty();
    }
}
