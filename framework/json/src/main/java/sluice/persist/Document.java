package sluice.persist;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.math.BigDecimal;
import java.util.Optional;
import sluice.async.internal.session.Ownership.Stamp;
import sluice.json.internal.Text;
import sluice.store.internal.Checks;

/** A small stored object. A part's header has Sluice's format, the version of the user's type, and whose it is. */
record Document(JsonObject fields) {

    static String text(int format, int version, JsonObject header, String data) {
        return start(format, version, header) + ",\"data\":" + Text.withLoneSurrogatesEscaped(data) + "}";
    }

    /** Returns the envelope of a part whose data is stored apart from it. */
    static String header(int format, int version, Stamp stamp) {
        JsonObject header = new JsonObject();
        stamp.owner().ifPresent(owner -> header.addProperty("owner", owner));
        if (stamp.number() > 0) {
            header.addProperty("session", stamp.number());
        }
        return start(format, version, header) + "}";
    }

    private static String start(int format, int version, JsonObject header) {
        StringBuilder text = new StringBuilder("{\"format\":" + format + ",\"version\":" + version);
        header.asMap()
                .forEach((name, value) ->
                        text.append(",\"").append(name).append("\":").append(value));
        return Text.withLoneSurrogatesEscaped(text.toString());
    }

    Stamp stamp() {
        return new Stamp(optional("owner"), session().orElse(0L));
    }

    Optional<Long> session() {
        return optional("session").map(text -> new BigDecimal(text).longValueExact());
    }

    int version(String name, int newestKnown) {
        // Some tools write every number as "1" or 1.0.
        String text = field(name).toString().replace("\"", "").replaceFirst("\\.0+$", "");
        Checks.that(text.matches("[1-9]\\d{0,8}"), "its \"" + name + "\" is not a whole number from 1");
        int version = Integer.parseInt(text);
        if (version > newestKnown) {
            throw new IllegalArgumentException("a newer program wrote it (" + name + " " + version
                    + "; this one reads up to " + newestKnown + ")");
        }
        return version;
    }

    JsonElement field(String name) {
        JsonElement field = fields.get(name);
        if (field == null) {
            throw lacks(name);
        }
        return field;
    }

    static IllegalArgumentException lacks(String field) {
        return new IllegalArgumentException("it has no \"" + field + "\"");
    }

    Optional<String> optional(String name) {
        return Optional.ofNullable(fields.get(name))
                .filter(JsonElement::isJsonPrimitive)
                .map(JsonElement::getAsString);
    }
}
