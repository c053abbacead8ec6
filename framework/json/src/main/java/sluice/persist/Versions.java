package sluice.persist;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import java.util.List;

/** The migrations that lead to the current version of a user's type. */
record Versions(List<Migration> migrations) {
    static final Versions ONE = new Versions(List.of());

    int current() {
        return migrations.size() + 1;
    }

    /** Throws if it is a newer one. */
    int of(Document header) {
        return header.version("version", current());
    }

    JsonElement upgraded(int from, JsonElement data) {
        JsonElement result = data;
        for (int version = from; version < current(); version++) {
            try {
                result = requireNonNull(migrations.get(version - 1).migrate(result), "it returned null");
            } catch (RuntimeException failure) {
                throw new IllegalArgumentException(
                        "the migration from version " + version + " failed: " + failure, failure);
            }
        }
        return result;
    }
}
