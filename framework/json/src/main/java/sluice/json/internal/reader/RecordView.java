package sluice.json.internal.reader;

import static java.util.Objects.requireNonNull;

import com.google.gson.TypeAdapter;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One object of a document as Gson's adapter for a record sees it: with the absent optional keys at its end. */
public final class RecordView extends JsonReader {
    /** One for each thread, since a JsonReader comes with a buffer that is larger than most records. */
    private static final ThreadLocal<RecordView> OF_THREAD = ThreadLocal.withInitial(RecordView::new);

    private static final class Level {
        final JsonReader document;
        final List<List<String>> unseen;
        int depth;
        boolean atAbsent;

        Level(JsonReader document, List<List<String>> optionals) {
            this.document = document;
            this.unseen = new ArrayList<>(optionals);
        }
    }

    private @Nullable Level level;

    private RecordView() {
        super(Reader.nullReader());
    }

    public static <T> T read(JsonReader in, List<List<String>> optionals, TypeAdapter<T> constructing)
            throws IOException {
        RecordView view = OF_THREAD.get();
        Level outer = view.level;
        view.level = new Level(in == view ? view.document() : in, optionals);
        try {
            return constructing.read(view);
        } finally {
            view.level = outer;
        }
    }

    private Level level() {
        return requireNonNull(level);
    }

    public JsonReader document() {
        return level().document;
    }

    /** Passes over the next value if it is that of an absent key, and returns whether it was. */
    public boolean takeAbsent() {
        boolean absent = level().atAbsent;
        level().atAbsent = false;
        return absent;
    }

    private boolean hasOnlyAbsentLeft() throws IOException {
        return level().depth == 1 && !level().unseen.isEmpty() && document().peek() == JsonToken.END_OBJECT;
    }

    @Override
    public void beginObject() throws IOException {
        document().beginObject();
        level().depth++;
    }

    @Override
    public void endObject() throws IOException {
        document().endObject();
        level().depth--;
    }

    @Override
    public boolean hasNext() throws IOException {
        return document().hasNext() || hasOnlyAbsentLeft();
    }

    @Override
    public String nextName() throws IOException {
        if (hasOnlyAbsentLeft()) {
            level().atAbsent = true;
            return level().unseen.remove(0).get(0);
        }
        String name = document().nextName();
        if (level().depth == 1) {
            level().unseen.removeIf(names -> names.contains(name));
        }
        return name;
    }

    @Override
    public void skipValue() throws IOException {
        if (!takeAbsent()) {
            document().skipValue();
        }
    }

    @Override
    public JsonToken peek() throws IOException {
        return document().peek();
    }

    @Override
    public String nextString() throws IOException {
        return document().nextString();
    }

    @Override
    public boolean nextBoolean() throws IOException {
        return document().nextBoolean();
    }

    @Override
    public double nextDouble() throws IOException {
        return document().nextDouble();
    }

    @Override
    public long nextLong() throws IOException {
        return document().nextLong();
    }

    @Override
    public int nextInt() throws IOException {
        return document().nextInt();
    }

    @Override
    public void beginArray() throws IOException {
        document().beginArray();
    }

    @Override
    public void endArray() throws IOException {
        document().endArray();
    }

    @Override
    public void nextNull() throws IOException {
        document().nextNull();
    }

    @Override
    public String getPath() {
        return document().getPath();
    }

    @Override
    public String getPreviousPath() {
        return document().getPreviousPath();
    }
}
