package sluice.jackson;

import com.fasterxml.jackson.annotation.JacksonInject;
import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonIdentityReference;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonIncludeProperties;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import com.fasterxml.jackson.annotation.JsonMerge;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The annotations that both versions of Jackson share. Any thread. */
final class Marks {
    /** A property with one of these needs Jackson's own serializer and deserializer. */
    static final List<Class<? extends Annotation>> SHAPING = List.of(
            JacksonInject.class,
            JsonAnyGetter.class,
            JsonAnySetter.class,
            JsonBackReference.class,
            JsonIdentityInfo.class,
            JsonIdentityReference.class,
            JsonIgnoreProperties.class,
            JsonIncludeProperties.class,
            JsonManagedReference.class,
            JsonMerge.class,
            JsonRawValue.class,
            JsonTypeInfo.class,
            JsonUnwrapped.class);

    private Marks() {}

    static boolean isOn(Class<?> type, Class<? extends Annotation> mark) {
        return type.isAnnotationPresent(mark)
                || Stream.concat(Stream.of(type.getInterfaces()), Stream.<Class<?>>of(type.getSuperclass()))
                        .filter(Objects::nonNull)
                        .anyMatch(parent -> isOn(parent, mark));
    }

    static void note(String name, @Nullable JsonAlias aliases, Map<String, String> target) {
        if (aliases != null) {
            Stream.of(aliases.value()).forEach(alias -> target.put(alias, name));
        }
    }
}
