package sluice.json.internal.stored;

import com.google.gson.Gson;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.foreign.ForeignTypes;
import sluice.json.internal.foreign.UnheededAnnotations;
import sluice.json.internal.mapping.Mapper;

/** What a mapping is made of. Any thread. */
public record Recipe(Gson gson, int nestingLimit, @Nullable ForeignTypes foreign, Consumer<String> warn) {
    private static final Consumer<String> LOG =
            onceEach(warning -> System.getLogger("sluice.json").log(System.Logger.Level.WARNING, warning));

    public static Recipe of(Gson gson) {
        return new Recipe(gson, 255, null, LOG);
    }

    public Recipe nestedUpTo(int levels) {
        return new Recipe(gson, levels, foreign, warn);
    }

    public Recipe with(ForeignTypes types) {
        return new Recipe(gson, nestingLimit, types, warn);
    }

    /** Returns the mapping that wrote the files before another library did. */
    public Recipe withGsonAlone() {
        return new Recipe(gson, nestingLimit, null, warning -> {});
    }

    public Recipe warning(Consumer<String> target) {
        return new Recipe(gson, nestingLimit, foreign, target);
    }

    public Mapper mapper() {
        return new Mapper(
                gson.newBuilder()
                        .registerTypeAdapterFactory(foreign != null ? foreign : new UnheededAnnotations(gson, warn))
                        .create(),
                nestingLimit);
    }

    public static Consumer<String> onceEach(Consumer<String> target) {
        Set<String> told = ConcurrentHashMap.newKeySet();
        return warning -> {
            if (told.add(warning)) {
                target.accept(warning);
            }
        };
    }
}
