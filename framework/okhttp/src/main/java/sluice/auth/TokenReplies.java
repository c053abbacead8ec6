package sluice.auth;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.net.URLDecoder;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.async.AsyncContext;
import sluice.async.internal.run.Job;
import sluice.http.Decoder;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.http.HttpResponse;
import sluice.http.HttpTimeoutException;
import sluice.http.NetworkException;
import sluice.http.StatusException;
import sluice.http.internal.request.Accepting;
import sluice.json.Json;
import sluice.json.JsonException;
import sluice.json.internal.Text;

/** Calls a token URL and reads the reply, letting nothing of either body into an exception. */
final class TokenReplies {
    static final Decoder<Tokens> OAUTH = fields("access_token", "expires_in");

    /** No token lasts 30 years, so a larger number is a time. */
    private static final Duration EPOCH_FROM = Duration.ofSeconds(1_000_000_000);

    private static final Pattern FORM = Pattern.compile("[\\w.-]+=");

    private TokenReplies() {}

    static Decoder<Tokens> fields(String tokenField, String lifetimeField) {
        return new Accepting<>(Accepting.JSON_FIRST, quiet(response -> {
            JsonObject reply = parsed(response.text());
            Optional<String> access = text(reply, tokenField);
            if (access.isEmpty()) {
                // Some servers refuse with 200.
                Optional<String> error = errorCode(reply);
                throw OAuthErrors.of(
                        error.isPresent()
                                ? "The token server refused"
                                : "The token reply has no \"" + tokenField + "\"",
                        OAuthErrors.isVerdict(error),
                        error,
                        Optional.empty());
            }
            Tokens tokens = Tokens.of(access.get(), text(reply, "refresh_token").orElse(null));
            Tokens expiring = Stream.of(lifetimeField, "expires_at", "expires_on")
                    .flatMap(field -> expiring(tokens, reply, field, response).stream())
                    .findFirst()
                    .orElse(tokens);
            return text(reply, "id_token")
                    .flatMap(Jwt::subject)
                    .map(expiring::forUser)
                    .orElse(expiring);
        }));
    }

    private static JsonObject parsed(String body) {
        if (!FORM.matcher(body.strip()).lookingAt()) {
            return Json.standard().read(body, JsonObject.class);
        }
        JsonObject fields = new JsonObject();
        for (String pair : body.strip().split("&", -1)) {
            String[] parts = pair.split("=", 2);
            fields.addProperty(
                    URLDecoder.decode(parts[0], UTF_8), parts.length < 2 ? "" : URLDecoder.decode(parts[1], UTF_8));
        }
        return fields;
    }

    /** Reads seconds from now, or a time: seconds or milliseconds since 1970, or ISO 8601. */
    private static Optional<Tokens> expiring(Tokens tokens, JsonObject reply, String field, HttpResponse response) {
        Optional<Duration> number = seconds(reply, field);
        if (number.filter(it -> it.compareTo(EPOCH_FROM) < 0).isPresent()) {
            return number.filter(it -> !it.isNegative() && !it.isZero()).map(tokens::expiresIn);
        }
        Optional<Instant> end = number.map(it ->
                        Instant.EPOCH.plus(it.compareTo(EPOCH_FROM.multipliedBy(1000)) < 0 ? it : it.dividedBy(1000)))
                .or(() -> text(reply, field).flatMap(text -> instant(reply.get(field))));
        // Against the server's own clock where it tells it, since ours may be off.
        Instant sent = response.headers().getInstant("Date");
        return end.map(at ->
                sent != null && at.isAfter(sent) ? tokens.expiresIn(Duration.between(sent, at)) : tokens.expiresAt(at));
    }

    private static Optional<Instant> instant(JsonElement text) {
        try {
            return Optional.of(Json.standard().read(text.toString(), Instant.class));
        } catch (JsonException notATime) {
            return Optional.empty();
        }
    }

    static Decoder<Tokens> quiet(Decoder<Tokens> decoder) {
        Decoder<Tokens> quiet = response -> {
            try {
                return requireNonNull(decoder.decode(response));
            } catch (AuthException | NetworkException | HttpTimeoutException harmless) {
                throw harmless;
            } catch (Exception failure) {
                String type =
                        String.valueOf(response.headers().get("Content-Type")).replaceFirst(";.*", "");
                String what =
                        "The token reply (" + response.status() + ", " + Text.cut(type, 40) + ") cannot be read: ";
                throw AuthException.temporary(
                        what + failure.getClass().getSimpleName(), Optional.empty(), Optional.empty());
            }
        };
        return decoder instanceof Accepting<?> known ? new Accepting<>(known.accept(), quiet) : quiet;
    }

    /** @param speaksOAuth whether the URL is a standard one, which never refuses with a web page */
    static <R extends @Nullable Object> R request(
            AsyncContext context, Endpoint endpoint, Decoder<R> decoder, boolean speaksOAuth) throws Exception {
        Job.of(context).run.keepConfidential();
        try {
            return Http.call(context, decoder, endpoint.withoutRedirects());
        } catch (StatusException failed) {
            Optional<String> error = errorCode(failed.text());
            boolean fromGateway = speaksOAuth && failed.text().strip().startsWith("<");
            // Any other status may come from a proxy or a wrong URL, and needs a code to be a word on the grant.
            boolean refusal = (failed.status() == 400 || failed.status() == 401)
                    ? !fromGateway
                    : (failed.isRefusal() && OAuthErrors.isVerdict(error));
            throw OAuthErrors.of("The token server answered " + failed.status(), refusal, error, failed.retryAfter());
        } catch (NetworkException | HttpTimeoutException failed) {
            throw AuthException.unreachable("The token server cannot be reached: " + failed.getMessage());
        }
    }

    private static Optional<String> errorCode(String body) {
        try {
            return errorCode(parsed(body));
        } catch (JsonException | IllegalArgumentException other) {
            return Optional.empty();
        }
    }

    private static Optional<String> errorCode(JsonObject reply) {
        return text(reply, "error").map(OAuthErrors::harmless);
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
