package sluice.form;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.ByPath;
import sluice.form.internal.Edit;
import sluice.store.internal.Settings;

/** The edits that a draft had before each step, and after each that was undone. Not a record, as an entry is none. */
final class DraftSteps {
    static final DraftSteps NONE = new DraftSteps(List.of(), List.of(), null);
    private static final int MOST = 100;

    final List<ByPath<Edit>> past;
    final List<ByPath<Edit>> future;

    /** The path whose text is being typed, which is one step until the user goes on. */
    final @Nullable String typedInto;

    private DraftSteps(List<ByPath<Edit>> past, List<ByPath<Edit>> future, @Nullable String typedInto) {
        this.past = past;
        this.future = future;
        this.typedInto = typedInto;
    }

    DraftSteps adding(ByPath<Edit> before, @Nullable String text) {
        return new DraftSteps(Settings.plus(past.subList(past.size() / MOST, past.size()), before), List.of(), text);
    }

    DraftSteps ended() {
        return new DraftSteps(past, future, null);
    }

    /** Returns null if there is none in that direction. */
    @Nullable
    ByPath<Edit> next(boolean back) {
        List<ByPath<Edit>> from = back ? past : future;
        return from.isEmpty() ? null : from.get(from.size() - 1);
    }

    DraftSteps moved(boolean back, ByPath<Edit> now) {
        List<ByPath<Edit>> from = back ? past : future;
        List<ByPath<Edit>> rest = List.copyOf(from.subList(0, from.size() - 1));
        return back
                ? new DraftSteps(rest, Settings.plus(future, now), null)
                : new DraftSteps(Settings.plus(past, now), rest, null);
    }
}
