package sluice.query;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** The patches of one run over the confirmed data. */
record Layer<R>(long runId, List<Edit<R>> edits) {
    /**
     * One change.
     *
     * @param source the same for the pending and the confirmed edit of one patch
     * @param empty what it starts from while there is no data
     * @param revision 0 while it is pending, and then its number among the confirmed changes of its argument
     */
    record Edit<R>(Object source, Optional<R> empty, UnaryOperator<R> change, long revision) {
        boolean isConfirmed() {
            return revision > 0;
        }

        Edit<R> confirmedAs(long number) {
            return new Edit<>(source, empty, change, number);
        }

        Optional<R> applyTo(Optional<R> data) {
            return data.or(() -> empty).map(change);
        }

        @Override
        public String toString() {
            return isConfirmed() ? "confirmed patch" : "pending patch";
        }
    }

    boolean isConfirmed() {
        return edits.stream().allMatch(Edit::isConfirmed);
    }

    Optional<R> applyTo(Optional<R> data) {
        Optional<R> result = data;
        for (Edit<R> edit : edits) {
            result = edit.applyTo(result);
        }
        return result;
    }

    /** Returns whether the two are the same patches, confirmed or not. */
    boolean actsLike(Layer<R> other) {
        return edits.stream()
                .map(Edit::source)
                .toList()
                .equals(other.edits.stream().map(Edit::source).toList());
    }
}
