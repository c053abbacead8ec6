package sluice.json.internal.reader;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.Strictness;
import java.io.Reader;
import java.util.function.BooleanSupplier;

/** Finds how strictly a Gson was told to read. It offers no way to ask, and is lenient if it was told nothing. */
public final class Leniency {
    private Leniency() {}

    public static Strictness of(Gson gson) {
        Strictness set = gson.newJsonReader(Reader.nullReader()).getStrictness();
        if (set == Strictness.LEGACY_STRICT
                && holds(() -> gson.fromJson("[unquoted]", JsonElement.class).isJsonArray())) {
            // What its own settings write has to be readable.
            boolean writesMore = holds(() -> gson.toJson(Double.NaN).endsWith("NaN"))
                    || gson.toJson(JsonNull.INSTANCE).startsWith(")");
            return writesMore ? Strictness.LENIENT : Strictness.STRICT;
        }
        return set;
    }

    private static boolean holds(BooleanSupplier probe) {
        try {
            return probe.getAsBoolean();
        } catch (RuntimeException refused) {
            return false;
        }
    }
}
