package sluice.jackson;

import static java.util.Objects.requireNonNull;

import sluice.json.Json;
import sluice.json.internal.choice.StoreJson;
import tools.jackson.databind.ObjectMapper;

/** Makes a {@link Json} of a mapper of Jackson 3, which the application brings. Any thread. */
public final class Jackson3 {
    private Jackson3() {}

    /**
     * Returns a mapping to add to a store. It works on a copy of the mapper, so configure that first.
     *
     * <p>On the wire the mapper decides. In files it maps your classes, private fields too, while the JDK's and
     * JavaFX's values keep Sluice's exact forms, no property is left out for being empty, and an unknown one is passed
     * over. What it ignores is not saved, and a queued write that would lose a value so is rejected. What was saved
     * without Jackson is still read, and rewritten at its next change.
     */
    public static Json json(ObjectMapper mapper) {
        return json(mapper, Json.standard());
    }

    /** Like {@link #json(ObjectMapper)}. {@code rest} reads {@code Entities}, and what was saved without Jackson. */
    public static Json json(ObjectMapper mapper, Json rest) {
        requireNonNull(mapper, "mapper");
        return StoreJson.withForeign(rest, (use, handsBack) -> new Mapper3(mapper, use, handsBack));
    }
}
