package sluice.auth;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.reflect.TypeToken;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import sluice.async.AsyncContext;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.http.HttpTimeoutException;
import sluice.http.NetworkException;
import sluice.http.StatusException;

/** Calls a token URL and reads the reply, letting nothing of either body into an exception. */
final class TokenReplies {
    static final Decoder<Tokens> OAUTH = fields("access_token", "expires_in");

    private static final Set<String> TEMPORARY_ERRORS = Set.of("server_error", "temporarily_unavailable", "slow_down");

    private TokenReplies() {}

    static Decoder<Tokens> fields(String tokenField, String lifetimeField) {
        return quiet(response -> {
            JsonObject reply = response.json(TypeToken.get(JsonObject.class));
            Optional<String> access = text(reply, tokenField);
            if (access.isEmpty()) {
                // Some servers refuse with 200.
                Optional<String> error = errorCode(reply);
                throw error.isPresent() && !TEMPORARY_ERRORS.contains(error.get())
                        ? AuthException.refused("The token server refused", error)
                        : AuthException.temporary(
                                "The token reply has no \"" + tokenField + "\"", false, Optional.empty());
            }
            Tokens tokens = Tokens.of(access.get(), text(reply, "refresh_token").orElse(null))
                    .expiresIn(seconds(reply, lifetimeField).orElse(Duration.ZERO));
            return text(reply, "id_token")
                    .flatMap(Jwt::subject)
                    .map(tokens::forUser)
                    .orElse(tokens);
        });
    }

    static Decoder<Tokens> quiet(Decoder<Tokens> decoder) {
        return response -> {
            try {
                return requireNonNull(decoder.decode(response));
            } catch (AuthException | NetworkException | HttpTimeoutException harmless) {
                throw harmless;
            } catch (Exception failure) {
                String what = "The token reply (" + response.status() + ", "
                        + response.headers().get("Content-Type") + ") cannot be read: ";
                throw AuthException.temporary(what + failure.getClass().getSimpleName(), false, Optional.empty());
            }
        };
    }

    static Tokens request(AsyncContext context, Endpoint endpoint, Decoder<Tokens> decoder) throws Exception {
        try {
            return Http.call(context, decoder, endpoint.withoutRedirects());
        } catch (StatusException failed) {
            Optional<String> error = failed.json(JsonObject.class).flatMap(TokenReplies::errorCode);
            String problem = "The token server answered " + failed.status();
            // A bare 403 or 404 may come from a proxy or a wrong URL, and is no word on the grant.
            boolean refusal =
                    failed.status() == 400 || failed.status() == 401 || (failed.isRefusal() && error.isPresent());
            throw refusal && error.filter(TEMPORARY_ERRORS::contains).isEmpty()
                    ? AuthException.refused(problem, error)
                    : AuthException.temporary(problem, false, failed.retryAfter());
        } catch (NetworkException | HttpTimeoutException failed) {
            throw AuthException.temporary(
                    "The token server cannot be reached: " + failed.getMessage(), true, Optional.empty());
        }
    }

    private static Optional<String> errorCode(JsonObject reply) {
        return text(reply, "error").map(TokenReplies::harmlessCode);
    }

    /** Registered codes are short words. Anything else might be an echo of what was sent. */
    static String harmlessCode(String code) {
        return code.matches("[a-z_]{1,40}") ? code : "other";
    }

    static Optional<String> text(JsonObject object, String name) {
        return Optional.ofNullable(object.get(name))
                .filter(JsonElement::isJsonPrimitive)
                .map(JsonElement::getAsString)
                .filter(text -> !text.isBlank());
    }

    static Optional<Duration> seconds(JsonObject object, String name) {
        try {
            return text(object, name).map(text -> Duration.ofMillis((long) (Double.parseDouble(text) * 1000)));
        } catch (NumberFormatException notANumber) {
            return Optional.empty();
        }
    }
}
