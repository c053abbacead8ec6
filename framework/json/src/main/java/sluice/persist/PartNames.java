package sluice.persist;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import java.util.NavigableSet;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;

/** What the parts of a folder are called. With ".json", each is also the name of its file. */
final class PartNames {
    static final String OWNER = "owner";
    static final String IDS = "ids";
    static final String SLICE = "slice.";
    static final String QUERY = "query.";
    static final String RECORDS = "records.";
    static final String DRAFTS = "drafts.";
    static final String OUTBOX = "outbox";

    /** Ids that version 0.2.0 has ended, but that other files may still hold. */
    static final String RETIRED = IDS + ".retired-";

    /** Says that the user has given up the writes in a database that cannot be opened. */
    static final String SKIPPED = "sluice-skipped";

    /** Says that writes in another folder may still have this one's temporary ids. */
    static final String IDS_IN_USE = "sluice-ids-in-use";

    private static final String FALLBACK = ".fallback";
    private static final String ASIDE = ".aside-";

    private static final Pattern OF_A_FILE =
            Pattern.compile("(owner|ids|(slice|query|records|drafts)\\.[-_%~a-z0-9A-F]+)(\\.fallback)?"
                    + "|ids\\.retired-[-0-9a-f]+|outbox/\\d{12}|" + IDS_IN_USE + "|" + SKIPPED);

    /** With ".json.tmp", the 255 bytes that file systems allow. */
    private static final int LONGEST = 246;

    private static final int KEPT_OF_A_LONG_NAME = 100;

    private PartNames() {}

    /** Escapes capitals too, since some file systems ignore case. */
    static String of(String kind, String name) {
        StringBuilder escaped = new StringBuilder(kind);
        for (byte unit : name.getBytes(UTF_8)) {
            boolean plain = (unit >= 'a' && unit <= 'z') || (unit >= '0' && unit <= '9') || unit == '-' || unit == '_';
            escaped.append(plain ? String.valueOf((char) unit) : String.format("%%%02X", unit));
        }
        return fitting(escaped.toString(), "");
    }

    private static String fitting(String name, String ending) {
        return name.length() + ending.length() <= LONGEST
                ? name + ending
                : name.substring(0, KEPT_OF_A_LONG_NAME) + "~" + digest(name) + ending;
    }

    /** Returns a short and harmless file name that stands for a text. */
    static String digest(String text) {
        return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).toString();
    }

    /** The folder may hold files of the application's own. */
    static boolean isOfAFile(String name) {
        return OF_A_FILE.matcher(name).matches();
    }

    /** Returns the part that is used while this one cannot be read. */
    static String fallbackOf(String part) {
        return fitting(part, FALLBACK);
    }

    static String newAside(String part) {
        return part + ASIDE + UUID.randomUUID();
    }

    /** Returns the parts that hold more of this one, which is to join it when that is possible. */
    static Set<String> asidesOf(String part, NavigableSet<String> all) {
        return startingWith(part + ASIDE, all);
    }

    static NavigableSet<String> startingWith(String start, NavigableSet<String> all) {
        return all.subSet(start, true, start + Character.MAX_VALUE, false);
    }

    static String write(long number) {
        return String.format(Locale.ROOT, "%s/%012d", OUTBOX, number);
    }

    static boolean isClearedAtSignOut(String part) {
        return part.startsWith(QUERY) || part.startsWith(RECORDS) || part.startsWith(DRAFTS);
    }

    static boolean isWrite(String part) {
        return part.startsWith(OUTBOX + "/");
    }

    static NavigableSet<String> writesIn(NavigableSet<String> all) {
        return startingWith(OUTBOX + "/", all);
    }

    static long lastWriteIn(NavigableSet<String> all) {
        NavigableSet<String> writes = writesIn(all);
        return writes.isEmpty() ? 0 : Long.parseLong(writes.last().substring(OUTBOX.length() + 1));
    }
}
