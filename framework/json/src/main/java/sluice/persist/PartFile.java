package sluice.persist;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static sluice.persist.internal.Address.ANY;
import static sluice.persist.internal.Address.HEAD;
import static sluice.persist.internal.Address.WHOLE;

import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import sluice.json.internal.JsonText;
import sluice.persist.internal.Address;
import sluice.persist.internal.Change;
import sluice.persist.internal.Storage;

/** The one document that a part is in a file, as pieces of text. Only a changed piece is ever made again. */
final class PartFile {
    private static final String DATA = "data";

    private enum Shape {
        /** All is in the header. */
        PLAIN,
        /** The data is that of the only entry. */
        SLICE,
        /** The data is an array of entries, each with its own data as one more field. */
        QUERY,
        DRAFTS,
        /** The data has an array for each entry. */
        IDS;

        static Shape of(String part) {
            if (part.startsWith(PartNames.IDS)) {
                return IDS;
            }
            return part.startsWith(PartNames.SLICE)
                    ? SLICE
                    : part.startsWith(PartNames.QUERY) || part.startsWith(PartNames.RECORDS)
                            ? QUERY
                            : part.startsWith(PartNames.DRAFTS) ? DRAFTS : PLAIN;
        }

        String fieldOfEntry() {
            return this == DRAFTS ? SavedForm.SUBMISSIONS : DATA;
        }
    }

    private final Shape shape;
    private final NavigableMap<Long, NavigableMap<Long, String>> entries = new TreeMap<>();

    PartFile(String part) {
        shape = Shape.of(part);
    }

    PartFile copy(String part) {
        PartFile copy = new PartFile(part);
        entries.forEach((number, pieces) -> copy.entries.put(number, new TreeMap<>(pieces)));
        return copy;
    }

    boolean isEmpty() {
        return entries.isEmpty();
    }

    /** Returns whether a change may leave some of it as it is. */
    boolean hasPieces() {
        return shape != Shape.PLAIN && !isEmpty();
    }

    void streamTo(Storage.RowReader reader) {
        entries.forEach((entry, pieces) -> pieces.forEach((position, json) -> reader.accept(entry, position, json)));
    }

    void apply(Change change) {
        Address at = change.at();
        if (change instanceof Change.Put put) {
            put(at.entry(), at.position(), put.json());
        } else if (change instanceof Change.Copy) {
            throw new IllegalArgumentException("A file is not saved by row");
        } else if (at.entry() == ANY) {
            entries.clear();
        } else if (at.position() == ANY) {
            entries.remove(at.entry());
        } else {
            requireNonNull(entries.get(at.entry())).remove(at.position());
        }
    }

    private void put(long entry, long position, String json) {
        entries.computeIfAbsent(entry, unused -> new TreeMap<>()).put(position, json);
    }

    /** @param byRow whether data that is an array is taken apart */
    PartFile read(JsonReader in, boolean byRow, Formats formats) throws IOException {
        if (shape == Shape.PLAIN) {
            put(0, HEAD, JsonText.object(JsonText.members(in)));
            return this;
        }
        Map<String, String> header = new LinkedHashMap<>();
        boolean hasData = false;
        in.beginObject();
        while (in.hasNext()) {
            String name = in.nextName();
            if (!name.equals(DATA)) {
                header.put(name, JsonText.next(in));
                continue;
            }
            if (header.containsKey("format")) {
                formats.formatOf(formats.document(JsonText.object(header))); // A newer one may have any shape.
            }
            entries.clear();
            readData(in, byRow);
            hasData = true;
        }
        in.endObject();
        formats.formatOf(formats.document(JsonText.object(header)));
        require(hasData, DATA);
        put(0, HEAD, JsonText.object(header));
        return this;
    }

    private void readData(JsonReader in, boolean byRow) throws IOException {
        if (shape == Shape.SLICE) {
            put(1, HEAD, "{}");
            readContent(1, in, byRow);
        } else if (shape == Shape.IDS) {
            readLists(in);
        } else {
            in.beginArray();
            for (long entry = 1; in.hasNext(); entry++) {
                readEntry(entry, in, byRow || shape == Shape.DRAFTS);
            }
            in.endArray();
        }
    }

    private void readLists(JsonReader in) throws IOException {
        in.beginObject();
        while (in.hasNext()) {
            String name = in.nextName();
            long entry = SavedIds.LISTS.indexOf(name) + 1L;
            if (entry == 0) {
                in.skipValue();
            } else {
                put(entry, HEAD, SavedIds.headOf(name));
                readContent(entry, in, true);
            }
        }
        in.endObject();
        for (String name : SavedIds.LISTS) {
            require(entries.containsKey(SavedIds.LISTS.indexOf(name) + 1L), name);
        }
    }

    private void readEntry(long entry, JsonReader in, boolean byRow) throws IOException {
        Map<String, String> head = new LinkedHashMap<>();
        boolean hasContent = false;
        in.beginObject();
        while (in.hasNext()) {
            String name = in.nextName();
            if (name.equals(shape.fieldOfEntry())) {
                readContent(entry, in, byRow);
                hasContent = true;
            } else {
                head.put(name, JsonText.next(in));
            }
        }
        in.endObject();
        require(hasContent, shape.fieldOfEntry());
        put(entry, HEAD, JsonText.object(head));
    }

    private void readContent(long entry, JsonReader in, boolean byRow) throws IOException {
        if (byRow && in.peek() == JsonToken.BEGIN_ARRAY) {
            List<String> rows = JsonText.elements(in);
            for (int index = 0; index < rows.size(); index++) {
                put(entry, Positions.at(index), rows.get(index));
            }
        } else {
            put(entry, WHOLE, JsonText.next(in));
        }
    }

    private static void require(boolean isThere, String field) {
        if (!isThere) {
            throw Document.lacks(field);
        }
    }

    void writeTo(OutputStream stream) throws IOException {
        Writer out = new BufferedWriter(new OutputStreamWriter(stream, UTF_8));
        String header = piece(0, HEAD);
        if (shape == Shape.PLAIN) {
            out.write(header);
        } else {
            writeUpTo(DATA, header, out);
            writeData(out);
            out.write('}');
        }
        out.write('\n');
        out.flush();
    }

    private void writeData(Writer out) throws IOException {
        if (shape == Shape.SLICE) {
            writeContent(1, out);
            return;
        }
        out.write(shape == Shape.IDS ? '{' : '[');
        String separator = "";
        for (long entry : entries.tailMap(0L, false).keySet()) {
            out.write(separator);
            separator = ",";
            if (shape == Shape.IDS) {
                out.write(JsonText.quoted(SavedIds.LISTS.get((int) entry - 1)) + ":");
                writeContent(entry, out);
            } else {
                writeUpTo(shape.fieldOfEntry(), piece(entry, HEAD), out);
                writeContent(entry, out);
                out.write('}');
            }
        }
        out.write(shape == Shape.IDS ? '}' : ']');
    }

    /** Writes an object, but for the value of one more field and its end. */
    private static void writeUpTo(String field, String object, Writer out) throws IOException {
        out.write(object, 0, object.length() - 1);
        out.write((object.equals("{}") ? "" : ",") + JsonText.quoted(field) + ":");
    }

    private void writeContent(long entry, Writer out) throws IOException {
        NavigableMap<Long, String> pieces = requireNonNull(entries.get(entry));
        if (pieces.containsKey(WHOLE)) {
            out.write(piece(entry, WHOLE));
            return;
        }
        out.write('[');
        String separator = "";
        for (String row : pieces.tailMap(WHOLE, false).values()) {
            out.write(separator);
            out.write(row);
            separator = ",";
        }
        out.write(']');
    }

    private String piece(long entry, long position) {
        return requireNonNull(requireNonNull(entries.get(entry)).get(position));
    }
}
