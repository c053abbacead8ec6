package sluice.records.internal.table;

import org.jspecify.annotations.Nullable;
import sluice.records.internal.model.Model;
import sluice.records.internal.table.Word.Source;

/** What becomes of something that the server says of a row. */
enum Verdict {
    KEEP,
    TAKE,
    /** Keep what is known, and read the row again. */
    ASK,
    TAKE_AND_ASK;

    boolean takes() {
        return this == TAKE || this == TAKE_AND_ASK;
    }

    boolean asks() {
        return this == ASK || this == TAKE_AND_ASK;
    }

    /** Versions decide where there are two, and else the order of requests. Null stands for no row. */
    static <K, V> Verdict on(
            @Nullable V heard, @Nullable V known, @Nullable Mark<K> mark, long listedAt, Word word, Model<K, V> model) {
        Source source = word.source();
        boolean overtaken = Math.max(listedAt, mark == null ? 0 : mark.stamp()) > word.since();
        boolean wasDeleted = mark != null && mark.wasDeleted();
        if (model.shape.areAlike(heard, known)) {
            return overtaken && source != Source.ANSWER ? KEEP : TAKE;
        }
        if (source == Source.DISK) {
            return overtaken ? KEEP : TAKE;
        }
        // A key can be used again, and then its versions begin anew.
        if (wasDeleted
                && (source == Source.PUSH || source == Source.RESULT || (source == Source.PAGE && known == null))) {
            return ASK;
        }
        int age = wasDeleted && overtaken ? 0 : model.compareVersions(heard, known);
        if (age > 0) {
            return TAKE;
        }
        if (source == Source.RESULT) {
            return age < 0 ? KEEP : TAKE_AND_ASK;
        }
        if (source == Source.PUSH) {
            boolean mayBeLate = mark != null && word.at().isBefore(mark.aheadUntil());
            return age < 0 ? KEEP : mayBeLate && (heard != null || model.ids == null) ? ASK : TAKE;
        }
        if (!overtaken) {
            return age == 0 || source == Source.READ || source == Source.ANSWER ? TAKE : ASK;
        }
        if (age < 0) {
            return KEEP;
        }
        if (source == Source.ANSWER) {
            return heard == null || (known == null && !wasDeleted) ? TAKE_AND_ASK : ASK;
        }
        // Whatever is newer than a push will be pushed too, or else loaded after the gap. A cursor would pass it.
        return mark != null && mark.pushed() && (source == Source.LIST || source == Source.PAGE) ? KEEP : ASK;
    }
}
