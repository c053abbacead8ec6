package sluice.http.internal.secrets;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import okhttp3.FormBody;
import okhttp3.Headers;
import okhttp3.MultipartBody;
import okhttp3.Request;
import okhttp3.RequestBody;
import okio.Buffer;
import okio.ByteString;
import org.jspecify.annotations.Nullable;

/** Finds the passwords, tokens and cookies in what one call has sent and received. On the worker's thread. */
final class SentSecrets {
    private static final int SEARCHED_BYTES = 1 << 20;

    /** A shorter cookie is more likely a setting than a session. */
    private static final int SHORTEST_SESSION = 12;

    /** Those that are surely secret. */
    final Set<String> certain = new HashSet<>();

    /** Those that may be, such as a "code". */
    final Set<String> likely = new HashSet<>();

    /** Whether a body was too large to be searched. */
    boolean isIncomplete;

    SentSecrets(List<Request> requests, List<Headers> answers) {
        for (Request request : requests) {
            Credentials tokens = request.tag(Credentials.class);
            certain.addAll(tokens == null ? List.of() : tokens.values());
            certain.add(request.url().password());
            search(request.headers());
            for (int i = 0; i < request.url().querySize(); i++) {
                named(
                        request.url().queryParameterName(i),
                        requireNonNullElse(request.url().queryParameterValue(i), ""));
            }
        }
        requests.stream().map(Request::body).distinct().forEach(this::search);
        answers.forEach(this::search);
    }

    private void named(String name, String value) {
        if (SecretNames.isSecretIfSent(name)) {
            (SecretNames.isSecret(name) ? certain : likely).add(value);
        }
    }

    private void search(Headers headers) {
        for (int i = 0; i < headers.size(); i++) {
            String name = headers.name(i);
            String value = headers.value(i);
            if (name.equalsIgnoreCase("Cookie") || name.equalsIgnoreCase("Set-Cookie")) {
                Stream.of(value.split(";", -1))
                        .limit(name.equalsIgnoreCase("Cookie") ? Long.MAX_VALUE : 1)
                        .map(pair -> pair.substring(pair.indexOf('=') + 1))
                        .forEach(cookie -> (cookie.length() < SHORTEST_SESSION ? likely : certain).add(cookie));
                continue;
            }
            String last = value.substring(value.lastIndexOf(' ') + 1);
            named(name, last);
            ByteString pair = value.startsWith("Basic ") ? ByteString.decodeBase64(last) : null;
            if (pair != null) {
                certain.add(pair.utf8().substring(pair.utf8().indexOf(':') + 1));
            }
        }
    }

    private void search(@Nullable RequestBody body) {
        try {
            if (body instanceof MultipartBody form) {
                for (MultipartBody.Part part : form.parts()) {
                    String label = part.headers() == null
                            ? ""
                            : String.valueOf(part.headers().get("Content-Disposition"))
                                    .replace("\"", "");
                    if (SecretNames.isSecretIfSent(label) && !label.contains("filename=")) {
                        named(label, textOf(part.body()));
                    } else {
                        search(part.body());
                    }
                }
            } else if (body != null
                    && !body.isOneShot()
                    && body.contentLength() >= 0
                    && body.contentLength() <= SEARCHED_BYTES) {
                Masking.forEachNamed(textOf(body), this::named);
            } else if (body != null) {
                isIncomplete |= body instanceof FormBody
                        || String.valueOf(body.contentType()).equals("application/json");
            }
        } catch (IOException gone) {
            // A file that has been removed since.
        }
    }

    private static String textOf(RequestBody body) throws IOException {
        Buffer bytes = new Buffer();
        body.writeTo(bytes);
        return bytes.readUtf8();
    }
}
