package sluice.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import okhttp3.RequestBody;
import org.jspecify.annotations.Nullable;
import sluice.http.internal.request.Body;
import sluice.http.internal.request.Urls;

/** One part of an {@link Endpoint#multipart} body. Immutable, and usable on any thread. */
public final class FormPart {
    final Body.Part part;

    private FormPart(String name, @Nullable String fileName, Body body) {
        this.part = new Body.Part(requireNonNull(name, "name"), fileName, body);
    }

    /** Returns a text field. */
    public static FormPart text(String name, String value) {
        byte[] bytes = Urls.whole(value).getBytes(UTF_8);
        return new FormPart(name, null, json -> RequestBody.create(bytes, null));
    }

    /** Returns a field that holds JSON. */
    public static FormPart json(String name, Object value) {
        return new FormPart(name, null, Body.json(value));
    }

    /** Returns a file, sent under its own name. */
    public static FormPart file(String name, Path file, String contentType) {
        return new FormPart(name, String.valueOf(file.getFileName()), Body.file(file, contentType));
    }
}
