package sluice.records.internal.sync;

import java.util.BitSet;
import java.util.List;
import java.util.OptionalLong;
import sluice.records.internal.model.Model;
import sluice.records.internal.model.Shape;
import sluice.records.internal.table.Edits;
import sluice.records.internal.table.Overlay.Pending;

/**
 * Tells what the server has made of a write from what someone else may have changed since, in a row that was read
 * afterwards or has answered a repeat. What is in doubt counts as someone else's, so that a later edit meets a
 * conflict.
 */
record OwnPart<V>(Model<?, V> model, Answer<V> answer, V sent, V stored) {
    /** Returns the row as the write has left it. A stamp that a later edit changes is evidently the user's to set. */
    V without(List<Pending<V>> later) {
        Shape<V> shape = model.shape;
        OptionalLong version = numberOf(stored);
        boolean isInsert = answer.base() == null;
        if (!isInsert
                && answer.sent() != null
                && version.isPresent()
                && numberOf(sent).orElse(-2) + 1 == version.getAsLong()) {
            return stored;
        }
        BitSet fields = shape.stamps();
        later.stream()
                .filter(next -> !next.edit().isDelete())
                .forEach(next -> fields.andNot(next.edit().fields(shape)));
        shape.differing(sent, stored).stream().filter(this::isOnlyTrimmed).forEach(fields::set);
        if (isInsert && version.orElse(0) <= 1) {
            fields.or(Edits.minus(model.differingContent(sent, stored), shape.filledIn(sent)));
        }
        return shape.with(sent, fields, stored).orElse(sent);
    }

    private boolean isOnlyTrimmed(int field) {
        return model.shape.get(sent, field) instanceof String text
                && text.strip().equals(model.shape.get(stored, field));
    }

    private OptionalLong numberOf(V row) {
        return model.versionOf(row).orElse(null) instanceof Number number
                ? OptionalLong.of(number.longValue())
                : OptionalLong.empty();
    }
}
