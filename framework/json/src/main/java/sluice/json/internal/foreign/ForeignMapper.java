package sluice.json.internal.foreign;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.store.Store;

/** Another library's mapper, set up for the wire or for files. Any thread. */
public interface ForeignMapper {
    enum Use {
        WIRE,
        /** For the wire, with no property left out for being empty. */
        WHOLE,
        FILES
    }

    interface Factory {
        /** The predicate picks, by its type, each property that is to go through the {@link HandBack}. */
        ForeignMapper create(Use use, Predicate<Type> handsBack);
    }

    /** Maps a property in the library's place. */
    interface HandBack {
        String write(@Nullable Object value, Type type);

        @Nullable
        Object read(String text, Type type);
    }

    String write(Object value, Type type, HandBack back) throws IOException;

    @Nullable
    Object read(String text, Type type, HandBack back) throws IOException;

    /** Returns where in the value a failure was, such as {@code .lines[2]}. */
    String pathOf(Exception failure);

    /** Returns whether it has been told how to read an abstract type. */
    boolean knowsCasesOf(Class<?> type);

    /** Returns whether it writes objects of a class by reference, and so has to see a whole graph of them. */
    boolean followsReferencesTo(Class<?> type);

    /** Returns the written name for each other that is read, if the class is written as a plain object. */
    Optional<Map<String, String>> aliasesIn(Class<?> type);

    /** Returns whether a class is Gson's or Sluice's, which no other library can map. */
    static boolean isOurs(Class<?> type) {
        String name = type.getName();
        return name.startsWith(JsonElement.class.getPackageName() + ".")
                || (name.startsWith("sluice.")
                        && (name.contains(".internal.")
                                || type.getProtectionDomain() == Store.class.getProtectionDomain()));
    }
}
