package sluice.records.internal.table;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.collection.Entities;
import sluice.records.Unsaved;
import sluice.records.internal.model.Model;
import sluice.records.internal.model.Shape;
import sluice.store.internal.Presentable;
import sluice.store.internal.Settings;

/** One table in one state. Only a {@link Revision} sets its fields, on a fresh copy. */
public final class Table<K, V> extends Settings<Table<K, V>> implements Presentable {
    /** What the server has, under its own ids. */
    Entities<K, V> confirmed;

    /** That with the edits on top, under the store's ids. */
    Entities<K, V> shown;

    Entities<K, Overlay<K, V>> overlays = Entities.keyedBy(Overlay::key);
    Entities<K, Unsaved<K, V>> unsaved = Entities.keyedBy(Unsaved::key);

    /** What has been heard of rows lately, oldest first. */
    Entities<K, Mark<K>> marks = Entities.keyedBy(Mark::key);

    Entities<K, Doubt<K, V>> doubts = Entities.keyedBy(Doubt::key);

    /** When the latest list of all rows was asked for. It counts as a mark on every key. */
    long listedAt;

    boolean complete;
    Optional<String> cursor = Optional.empty();

    /** The latest cursor at which no row was in doubt. Doubts are not saved, so this one is. */
    Optional<String> settledCursor = Optional.empty();

    @Nullable
    Creation<K, V> creation;

    private final Shape<V> shape;

    public Table(Model<K, V> model) {
        this.shape = model.shape;
        this.confirmed = model.noRows;
        this.shown = model.noRows;
    }

    public Entities<K, V> confirmed() {
        return confirmed;
    }

    public Entities<K, V> shown() {
        return shown;
    }

    public Entities<K, Unsaved<K, V>> unsaved() {
        return unsaved;
    }

    public Entities<K, Overlay<K, V>> overlays() {
        return overlays;
    }

    public List<Overlay.Pending<V>> editsOf(K key) {
        return overlays.get(key).map(Overlay::edits).orElse(List.of());
    }

    public Entities<K, Mark<K>> marks() {
        return marks;
    }

    public Entities<K, Doubt<K, V>> doubts() {
        return doubts;
    }

    /** Returns whether it has held every row of the server's. */
    public boolean isComplete() {
        return complete;
    }

    public Optional<String> cursor() {
        return cursor;
    }

    public Optional<String> settledCursor() {
        return settledCursor;
    }

    public Optional<Creation<K, V>> creation() {
        return Optional.ofNullable(creation);
    }

    /** Returns a confirmed row, unless it may be from the disk, where it can lack a field that its class has gained. */
    public Optional<V> heardInThisLaunch(K serverKey) {
        return confirmed.get(serverKey).filter(row -> listedAt > 0 || marks.containsKey(serverKey));
    }

    /** Returns whether the server is known to lack a row. */
    public boolean lacks(K serverKey) {
        return !confirmed.containsKey(serverKey) && (complete || marks.containsKey(serverKey));
    }

    @Override
    public Map<String, ?> facts() {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("rows", shown);
        Map<K, Presentable> edited = new LinkedHashMap<>();
        unsaved.forEach(row -> edited.put(row.key(), () -> factsOf(row)));
        facts.put("unsaved", edited);
        facts.put("cursor", cursor);
        return facts;
    }

    private Map<String, ?> factsOf(Unsaved<K, V> row) {
        Map<String, Object> facts = new LinkedHashMap<>();
        facts.put("status", row.status());
        facts.put(
                "edits",
                editsOf(row.key()).stream()
                        .map(pending -> pending.edit().summary(shape))
                        .toList());
        facts.put("reason", row.reason());
        facts.put("theirs", row.theirs());
        return facts;
    }

    @Override
    public String toString() {
        return shown.size() + " rows, " + unsaved.size() + " unsaved";
    }
}
