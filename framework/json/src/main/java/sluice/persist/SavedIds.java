package sluice.persist;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.math.BigDecimal;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;
import sluice.async.internal.Assigned;
import sluice.async.internal.Assigned.Alias;
import sluice.async.internal.Assigned.Succession;
import sluice.async.internal.Ownership.Stamp;
import sluice.store.Selector;
import sluice.store.Store;

/** The ids and versions that writes have got. They are nobody's, since parked writes need them. */
final class SavedIds implements SavedPart<Assigned> {
    static final String NAME = "ids";

    @Override
    public String fileName() {
        return NAME;
    }

    @Override
    public Selector<Assigned> selector() {
        return Assigned.SLICE;
    }

    @Override
    public boolean isInitial(Assigned known) {
        return known.equals(Assigned.NONE);
    }

    @Override
    public boolean hasDefault() {
        return true;
    }

    @Override
    public Found read(Document document) {
        Assigned found = valueOf(document);
        return (setup, foreign) -> {
            Assigned all = found;
            Assigned newer = setup.store().get(Assigned.SLICE);
            for (Alias alias : newer.byTemporary()) {
                all = all.with(alias);
            }
            for (Succession succession : newer.versions()) {
                all = all.with(succession);
            }
            setup.preload(Assigned.SLICE, all);
        };
    }

    static Assigned valueOf(Document document) {
        document.format();
        document.version("version", 1);
        Document data = new Document(document.field("data").getAsJsonObject());
        Assigned known = Assigned.NONE;
        for (JsonElement element : data.field("ids").getAsJsonArray()) {
            Document alias = new Document(element.getAsJsonObject());
            Function<String, Object> id = switch (alias.field("type").getAsString()) {
                case "Long" -> text -> new BigDecimal(text).longValueExact();
                case "UUID" -> UUID::fromString;
                default -> text -> text;
            };
            known = known.with(new Alias(
                    alias.field("kind").getAsString(),
                    id.apply(alias.field("temporary").getAsString()),
                    alias.optional("real").map(id),
                    alias.optional("refusal").orElse("")));
        }
        for (JsonElement element : data.field("versions").getAsJsonArray()) {
            Document one = new Document(element.getAsJsonObject());
            known = known.with(new Succession(
                    one.field("record").getAsString(),
                    one.field("replaced").getAsJsonArray().asList().stream()
                            .map(JsonElement::getAsString)
                            .toList(),
                    one.field("latest").getAsString(),
                    one.optional("lastWrite").orElse("")));
        }
        return known;
    }

    @Override
    public Supplier<String> capture(Store store, Assigned known, Stamp stamp) {
        return () -> {
            JsonArray ids = new JsonArray();
            for (Alias alias : known.byTemporary()) {
                JsonObject json = new JsonObject();
                json.addProperty("kind", alias.kind());
                json.addProperty("type", alias.temporary().getClass().getSimpleName());
                json.addProperty("temporary", alias.temporary().toString());
                alias.real()
                        .ifPresentOrElse(
                                real -> json.addProperty("real", real.toString()),
                                () -> json.addProperty("refusal", alias.refusal()));
                ids.add(json);
            }
            JsonArray versions = new JsonArray();
            for (Succession one : known.versions()) {
                JsonObject json = new JsonObject();
                JsonArray replaced = new JsonArray();
                one.replaced().forEach(replaced::add);
                json.addProperty("record", one.record());
                json.add("replaced", replaced);
                json.addProperty("latest", one.latest());
                json.addProperty("lastWrite", one.lastWrite());
                versions.add(json);
            }
            JsonObject data = new JsonObject();
            data.add("ids", ids);
            data.add("versions", versions);
            return Document.text(Document.NEWEST_FORMAT, 1, Document.header(stamp), data.toString());
        };
    }
}
