package sluice.json.internal.kotlin;

import com.google.gson.ExclusionStrategy;
import com.google.gson.FieldAttributes;

/** Leaves out what is declared {@code by lazy}, since the constructor makes that again. Any thread. */
public final class LazyProperties implements ExclusionStrategy {
    @Override
    public boolean shouldSkipField(FieldAttributes field) {
        return field.getName().endsWith("$delegate")
                && field.getDeclaredClass().getName().equals("kotlin.Lazy");
    }

    @Override
    public boolean shouldSkipClass(Class<?> type) {
        return false;
    }
}
