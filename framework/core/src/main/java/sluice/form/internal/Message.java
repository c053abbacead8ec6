package sluice.form.internal;

import java.util.List;

/**
 * A message before it is put into the user's language. Immutable.
 *
 * @param key the text itself, or its key in a bundle
 * @param details what stands for {0}, {1} and so on
 */
public record Message(String key, List<String> details) {
    public static Message of(String key, String... details) {
        return new Message(key, List.of(details));
    }
}
