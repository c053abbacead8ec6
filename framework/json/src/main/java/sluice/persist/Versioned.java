package sluice.persist;

import static java.util.Objects.requireNonNull;

import com.google.gson.JsonElement;
import com.google.gson.reflect.TypeToken;
import java.util.List;

/** A user's type, with the migrations that lead to its current version. */
record Versioned<T>(TypeToken<T> token, List<Migration> migrations) {
    int current() {
        return migrations.size() + 1;
    }

    int versionOf(Document document) {
        return document.version("version", current());
    }

    JsonElement upgraded(Document document, JsonElement data) {
        JsonElement result = data;
        for (int version = versionOf(document); version < current(); version++) {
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
