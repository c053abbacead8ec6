package sluice.persist;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.async.internal.ids.Assigned;
import sluice.async.internal.ids.Assigned.Alias;
import sluice.async.internal.ids.Assigned.Succession;
import sluice.store.Effect;
import sluice.store.Setup;
import sluice.store.Store;
import sluice.store.internal.Checks;

/** The ids and the versions that writes have got, as two entries. */
final class SavedIds extends SavedPart<Assigned> {
    private static final String IDS = "ids";
    private static final String VERSIONS = "versions";
    static final List<String> LISTS = List.of(IDS, VERSIONS);

    private final Codec aliases;
    private final Codec successions;
    private boolean retired;

    SavedIds(Formats formats) {
        super(PartNames.IDS, Versions.ONE);
        aliases = Codec.ofRows(
                formats, Assigned.NONE.byTemporary(), (format, row) -> alias(row), (format, row) -> json(row));
        successions = Codec.ofRows(
                formats, Assigned.NONE.versions(), (format, row) -> succession(row), (format, row) -> json(row));
    }

    /** Has only that restored which no other part can take over. */
    void retire() {
        retired = true;
    }

    @Override
    Codec codecOf(Object key) {
        return key.equals(IDS) ? aliases : successions;
    }

    static String headOf(Object list) {
        return "{\"list\":\"" + list + "\"}";
    }

    @Override
    Entry readHead(int format, Document head) {
        String list = head.field("list").getAsString();
        Checks.that(LISTS.contains(list), "it has an unknown list");
        return new Entry(list, list, "");
    }

    @Override
    String writeHead(int format, Entry entry) {
        return headOf(entry.key());
    }

    @Override
    Optional<Entry> afterSignOut(Store store, Entry entry) {
        return Optional.of(entry);
    }

    static Assigned valueOf(List<Entry> entries) {
        Assigned known = Assigned.NONE;
        for (Entry entry : entries) {
            for (Object row : entry.rows()) {
                known = row instanceof Alias alias ? known.with(alias) : known.with((Succession) row);
            }
        }
        return known;
    }

    @Override
    boolean isClearedAtSignOut(Store store, Assigned value) {
        return false; // Writes that wait may need them.
    }

    @Override
    void place(Setup setup, List<Entry> found) {
        Assigned all = retired ? valueOf(found).onlyRefusals() : valueOf(found);
        setup.preload(Assigned.SLICE, setup.store().get(Assigned.SLICE).over(all));
    }

    @Override
    void watch(Setup setup, Runnable changed) {
        setup.add(Effect.onChange(Assigned.SLICE, (known, store) -> changed.run()));
    }

    @Override
    Assigned capture(Store store) {
        return store.get(Assigned.SLICE);
    }

    @Override
    boolean isInitial(Assigned known) {
        return known.byTemporary().isEmpty() && known.versions().isEmpty();
    }

    @Override
    void compare(@Nullable Assigned before, Assigned after, Entries target) {
        target.put(new Entry(IDS, IDS, after.byTemporary()));
        target.put(new Entry(VERSIONS, VERSIONS, after.versions()));
    }

    private static Alias alias(Document alias) {
        Function<String, Object> id = switch (alias.field("type").getAsString()) {
            case "Long" -> text -> new BigDecimal(text).longValueExact();
            case "UUID" -> UUID::fromString;
            default -> text -> text;
        };
        return new Alias(
                alias.field("kind").getAsString(),
                id.apply(alias.field("temporary").getAsString()),
                alias.optional("real").map(id),
                alias.optional("refusal").orElse(""));
    }

    private static Succession succession(Document one) {
        return new Succession(
                one.field("record").getAsString(),
                one.field("replaced").getAsJsonArray().asList().stream()
                        .map(JsonElement::getAsString)
                        .toList(),
                one.field("latest").getAsString(),
                one.optional("lastWrite").orElse(""));
    }

    private static JsonObject json(Alias alias) {
        JsonObject json = new JsonObject();
        json.addProperty("kind", alias.kind());
        json.addProperty("type", alias.temporary().getClass().getSimpleName());
        json.addProperty("temporary", alias.temporary().toString());
        alias.real()
                .ifPresentOrElse(
                        real -> json.addProperty("real", real.toString()),
                        () -> json.addProperty("refusal", alias.refusal()));
        return json;
    }

    private static JsonObject json(Succession one) {
        JsonObject json = new JsonObject();
        JsonArray replaced = new JsonArray();
        one.replaced().forEach(replaced::add);
        json.addProperty("record", one.record());
        json.add("replaced", replaced);
        json.addProperty("latest", one.latest());
        json.addProperty("lastWrite", one.lastWrite());
        return json;
    }
}
