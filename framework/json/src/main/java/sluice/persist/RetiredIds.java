package sluice.persist;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import sluice.async.internal.ids.Assigned.Alias;
import sluice.async.internal.ids.IdKind;
import sluice.json.internal.JsonText;
import sluice.persist.internal.Address;
import sluice.persist.internal.Change;
import sluice.persist.internal.Storage;

/**
 * Ends temporary ids at a launch with an empty outbox, when no view and no write can notice. All parts get the real
 * ones in the commit that forgets them. A temporary id is random, so whatever equals one is one, in any part's text.
 */
final class RetiredIds {
    private static final Pattern STRING_OR_NUMBER = Pattern.compile(
            "\"(" + IdKind.TEMPORARY_TEXT + ")\"|(?<=^|[\\[:,])(" + IdKind.TEMPORARY_TEXT + ")(?=$|[\\],}])");

    /** For the folder's first commit. */
    final List<Change> owed = new ArrayList<>();

    private final Map<String, Object> real = new HashMap<>();

    boolean replacesAny() {
        return !real.isEmpty();
    }

    void add(PartReader ids) {
        for (Alias alias : SavedIds.valueOf(
                        ids.entries.values().stream().map(StoredEntry::entry).toList())
                .byReal()) {
            real.put(alias.temporary().toString(), alias.real().orElseThrow());
        }
    }

    /** Adds those that version 0.2.0 has retired in files of their own, and works out what has to change. */
    void prepare(Launch launch, SavedIds ids) throws IOException {
        Set<String> files = PartNames.startingWith(PartNames.RETIRED, launch.parts);
        List<PartReader> sources = new ArrayList<>();
        for (String name : files) {
            launch.attempt(
                            name,
                            "Records may still have temporary ids.",
                            () -> PartReader.read(ids, name, launch).whole())
                    .ifPresent(sources::add);
        }
        sources.forEach(this::add);
        for (String part : replacesAny() ? launch.parts : Set.<String>of()) {
            // The rows of Records are saved with real ids.
            if (!part.startsWith(PartNames.IDS)
                    && !part.startsWith(PartNames.RECORDS)
                    && !launch.unreadable.contains(part)) {
                replaceIn(part, launch);
            }
        }
        // A part that cannot be read today may hold some.
        if (!replacesAny() || files.containsAll(launch.unreadable)) {
            sources.forEach(source -> owed.add(new Change.Remove(Address.all(source.name))));
        }
    }

    private void replaceIn(String part, Launch launch) throws Storage.DamagedException {
        try {
            launch.storage.read(part, (entry, position, json) -> {
                String replaced = json == null ? null : replacedIn(json);
                if (replaced != null && !replaced.equals(json)) {
                    owed.add(new Change.Put(new Address(part, entry, position), replaced));
                }
            });
        } catch (Storage.DamagedException ofAllParts) {
            throw ofAllParts;
        } catch (IOException | RuntimeException unreadable) {
            launch.unreadable.add(part); // It is reported if this launch knows it.
        }
    }

    String replacedIn(String json) {
        return replacesAny() && json.indexOf('-') >= 0
                ? STRING_OR_NUMBER.matcher(json).replaceAll(found -> Matcher.quoteReplacement(replacement(found)))
                : json;
    }

    private String replacement(MatchResult found) {
        boolean isString = found.group(1) != null;
        Object id = real.get(found.group(isString ? 1 : 2));
        return id == null ? found.group() : isString ? JsonText.quoted(id.toString()) : id.toString();
    }
}
