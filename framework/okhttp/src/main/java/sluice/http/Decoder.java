package sluice.http;

import static java.util.Objects.requireNonNull;

import com.google.gson.reflect.TypeToken;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.async.None;
import sluice.async.RetryHint;
import sluice.collection.Entities;
import sluice.http.internal.request.Accepting;

/**
 * Turns a successful response into a result.
 *
 * @param <T> the result
 */
@FunctionalInterface
public interface Decoder<T extends @Nullable Object> {
    /**
     * Reads the response, on the worker's thread. What this throws becomes a {@link DecodeException}, unless it is a
     * {@link RetryHint} already.
     */
    T decode(HttpResponse response) throws Exception;

    /**
     * Returns the decoder of a class: text for {@code String}, bytes for {@code byte[]}, nothing for {@code None} and
     * {@code Void}, and otherwise JSON. {@code Object} gives maps, lists, scalars and null if the body is JSON, and
     * else its text. Any thread.
     */
    @SuppressWarnings({"unchecked", "NullAway"}) // Each branch gives the class that was asked for.
    static <T> Decoder<T> of(Class<T> type) {
        if (type == String.class) {
            return response -> (T) response.text();
        }
        if (type == byte[].class) {
            return new Accepting<>("", response -> (T) response.bytes());
        }
        if (type == None.class) {
            return response -> (T) None.NONE;
        }

        if (type == Void.class) {
            return response -> null;
        }
        return type == Object.class
                ? new Accepting<>(Accepting.JSON_FIRST, response -> (T) response.untyped())
                : of(TypeToken.get(type));
    }

    /** Returns the decoder of JSON of a generic type. With {@code Optional}, an empty body is allowed. Any thread. */
    static <T> Decoder<T> of(TypeToken<T> type) {
        requireNonNull(type, "type");
        return new Accepting<>(Accepting.JSON, response -> response.json(type));
    }

    /** Returns the decoder of a JSON array, as an unmodifiable list. Any thread. */
    @SuppressWarnings("unchecked") // The token is built from the element's class.
    static <T> Decoder<List<T>> listOf(Class<T> element) {
        TypeToken<List<T>> type = (TypeToken<List<T>>) TypeToken.getParameterized(List.class, element);
        return new Accepting<>(Accepting.JSON, response -> {
            List<T> list = response.json(type);
            if (list.contains(null)) {
                throw new IllegalArgumentException(
                        "Expected " + element.getSimpleName() + " but found null at $[" + list.indexOf(null) + "]");
            }
            return List.copyOf(list);
        });
    }

    /** Returns the decoder of a JSON array, as entities. Two with one key are an error. Any thread. */
    static <K, V> Decoder<Entities<K, V>> entitiesOf(Class<V> element, Function<? super V, ? extends K> key) {
        Decoder<List<V>> list = listOf(element);
        Entities<K, V> empty = Entities.keyedBy(key);
        return new Accepting<>(Accepting.JSON, response -> empty.replaceAll(list.decode(response)));
    }

    /**
     * Returns a decoder that streams a body of any size to a file and reports progress. The file appears, or is
     * replaced, only once it is whole. Any thread.
     */
    static Decoder<Path> file(Path target) {
        requireNonNull(target, "target");
        return new Accepting<>("", response -> response.saveTo(target));
    }
}
