package sluice.http.internal.request;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.UnaryOperator;
import okhttp3.FormBody;
import okhttp3.MediaType;
import okhttp3.MultipartBody;
import okhttp3.Request;
import okhttp3.RequestBody;
import okio.BufferedSink;
import okio.Okio;
import okio.Source;
import org.jspecify.annotations.Nullable;
import sluice.json.Json;
import sluice.json.internal.StableOrder;
import sluice.store.internal.Checks;

/** A request body, made on the worker's thread. */
public interface Body {
    MediaType JSON = MediaType.get("application/json");

    RequestBody create(Json json) throws IOException;

    /** Returns the files that it sends. */
    default List<Path> files() {
        return List.of();
    }

    /** Returns this with the content of other files. */
    default Body readingFrom(UnaryOperator<Path> content) {
        return this;
    }

    static Body json(Object value) {
        requireNonNull(value, "A JSON body must not be null");
        return new OfJson(value);
    }

    /** The one kind whose type a default header may change. */
    final class OfJson implements Body {
        private final Object value;

        private OfJson(Object value) {
            this.value = value;
        }

        public boolean holds(@Nullable Object other) {
            return value.equals(other);
        }

        @Override
        public RequestBody create(Json json) {
            // From bytes, since OkHttp adds a charset to the type of a string, which strict servers refuse.
            return RequestBody.create(json.write(value).getBytes(UTF_8), JSON);
        }
    }

    /** OkHttp puts the body's type in place of the header, so a header of the user's has to become that type. */
    static Request typedByHeader(Request request) {
        RequestBody body = request.body();
        String type = request.header("Content-Type");
        if (type == null || body == null || body instanceof MultipartBody || body instanceof FormBody) {
            return request;
        }
        RequestBody typed = new RequestBody() {
            @Override
            public @Nullable MediaType contentType() {
                return MediaType.parse(type);
            }

            @Override
            public long contentLength() throws IOException {
                return body.contentLength();
            }

            @Override
            public boolean isOneShot() {
                return body.isOneShot();
            }

            @Override
            public void writeTo(BufferedSink sink) throws IOException {
                body.writeTo(sink);
            }
        };
        return request.newBuilder().method(request.method(), typed).build();
    }

    static Body form(Map<String, ?> fields) {
        FormBody.Builder form = new FormBody.Builder();
        StableOrder.of(fields)
                .forEach((name, value) -> Urls.texts(value).forEach(text -> form.add(Urls.whole(name), text)));
        return new OfForm(form.build());
    }

    record OfForm(RequestBody fields) implements Body {
        @Override
        public RequestBody create(Json json) {
            return fields;
        }
    }

    static Body text(String text, String contentType) {
        MediaType type = MediaType.get(contentType);
        Charset charset = requireNonNullElse(type.charset(), UTF_8);
        Checks.that(charset.newEncoder().canEncode(text), "The text has characters that " + charset + " cannot hold");
        return json -> RequestBody.create(text, type);
    }

    static Body file(Path file, String contentType) {
        return new OfFile(requireNonNull(file, "file"), MediaType.get(contentType));
    }

    record OfFile(Path file, MediaType type) implements Body {
        @Override
        public RequestBody create(Json json) {
            // Not an IOException, which would pass for a network failure and be retried.
            if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
                throw new IllegalArgumentException("Cannot upload " + file + ": it is not a readable file");
            }
            // OkHttp's own takes a File, which only the default file system has.
            return new RequestBody() {
                @Override
                public MediaType contentType() {
                    return type;
                }

                @Override
                public long contentLength() throws IOException {
                    return Files.size(file);
                }

                @Override
                public void writeTo(BufferedSink sink) throws IOException {
                    try (Source content = Okio.source(file)) {
                        sink.writeAll(content);
                    }
                }
            };
        }

        @Override
        public List<Path> files() {
            return List.of(file);
        }

        @Override
        public Body readingFrom(UnaryOperator<Path> content) {
            return new OfFile(content.apply(file), type);
        }
    }

    record Part(String name, @Nullable String fileName, Body body) {}

    static Body multipart(List<Part> parts) {
        Checks.that(!parts.isEmpty(), "A multipart body needs at least one part");
        return new OfParts(parts, UnaryOperator.identity());
    }

    record OfParts(List<Part> parts, UnaryOperator<Path> content) implements Body {
        @Override
        public RequestBody create(Json json) throws IOException {
            MultipartBody.Builder body = new MultipartBody.Builder().setType(MultipartBody.FORM);
            for (Part part : parts) {
                body.addFormDataPart(
                        part.name, part.fileName, part.body.readingFrom(content).create(json));
            }
            return body.build();
        }

        @Override
        public List<Path> files() {
            return parts.stream().flatMap(part -> part.body.files().stream()).toList();
        }

        @Override
        public Body readingFrom(UnaryOperator<Path> other) {
            return new OfParts(parts, other);
        }
    }

    /** A server may compare a repeat with the first byte for byte, so the boundary cannot be random. */
    static RequestBody withBoundaryFrom(String idempotencyKey, MultipartBody body) {
        MultipartBody.Builder same = new MultipartBody.Builder(
                        UUID.nameUUIDFromBytes(idempotencyKey.getBytes(UTF_8)).toString())
                .setType(body.type());
        body.parts().forEach(same::addPart);
        return same.build();
    }
}
