package sluice.jackson;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.google.gson.reflect.TypeToken;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Type;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.foreign.ForeignMapper;
import sluice.json.internal.foreign.ForeignMapper.HandBack;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.NopAnnotationIntrospector;
import tools.jackson.databind.jsontype.TypeDeserializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.util.AccessPattern;

/** Tells Jackson 3 which properties Sluice maps. Any thread. */
final class Properties3 extends NopAnnotationIntrospector {
    private static final long serialVersionUID = 1;

    private final boolean includesAll;
    private final transient Predicate<Type> handsBack;

    Properties3(boolean includesAll, Predicate<Type> handsBack) {
        this.includesAll = includesAll;
        this.handsBack = handsBack;
    }

    @Override
    public @Nullable Object findSerializer(MapperConfig<?> config, Annotated property) {
        if (!(property instanceof AnnotatedMember) && ForeignMapper.isOurs(property.getRawType())) {
            return new Writing(property.getRawType()); // It stands where any object may.
        }
        return handedBack(property).map(Writing::new).orElse(null);
    }

    @Override
    public @Nullable Object findNullSerializer(MapperConfig<?> config, Annotated property) {
        return findSerializer(config, property);
    }

    @Override
    public @Nullable Object findDeserializer(MapperConfig<?> config, Annotated property) {
        return handedBack(property).map(Reading::new).orElse(null);
    }

    /** An empty list that was left out would come back as null. */
    @Override
    public JsonInclude.Value findPropertyInclusion(MapperConfig<?> config, Annotated property) {
        return includesAll
                ? JsonInclude.Value.construct(JsonInclude.Include.ALWAYS, JsonInclude.Include.ALWAYS)
                : JsonInclude.Value.empty();
    }

    private Optional<Type> handedBack(Annotated property) {
        if (!(property instanceof AnnotatedMember)
                || property.hasAnnotation(JsonSerialize.class)
                || property.hasAnnotation(JsonDeserialize.class)
                || Marks.SHAPING.stream().anyMatch(property::hasAnnotation)) {
            return Optional.empty();
        }
        JavaType type = property instanceof AnnotatedMethod setter && setter.getParameterCount() == 1
                ? setter.getParameterType(0)
                : property.getType();
        return Optional.of(reflected(type)).filter(handsBack);
    }

    private static Type reflected(JavaType type) {
        if (type.isArrayType() && type.getContentType().hasGenericTypes()) {
            return TypeToken.getArray(reflected(type.getContentType())).getType();
        }
        Type[] arguments = type.getBindings().getTypeParameters().stream()
                .map(Properties3::reflected)
                .toArray(Type[]::new);
        try {
            return arguments.length == 0
                    ? type.getRawClass()
                    : TypeToken.getParameterized(type.getRawClass(), arguments).getType();
        } catch (IllegalArgumentException outOfBounds) {
            return type.getRawClass();
        }
    }

    private static final class Writing extends ValueSerializer<Object> {
        private final Type type;

        Writing(Type type) {
            this.type = type;
        }

        @Override
        public void serialize(@Nullable Object value, JsonGenerator out, SerializationContext context) {
            out.writeRawValue(((HandBack) context.getAttribute(HandBack.class)).write(value, type));
        }

        @Override
        public void serializeWithType(
                Object value, JsonGenerator out, SerializationContext context, TypeSerializer unused) {
            serialize(value, out, context);
        }
    }

    private static final class Reading extends ValueDeserializer<Object> {
        private final Type type;

        Reading(Type type) {
            this.type = type;
        }

        @Override
        public @Nullable Object deserialize(JsonParser in, DeserializationContext context) {
            try {
                return noted(read(Tokens.copy(in.currentToken(), in::nextToken, in::getString), context), context);
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }

        /** For a getter that computes its collection, which has nothing to be read into. */
        @Override
        public Object deserialize(JsonParser in, DeserializationContext context, Object computed) {
            in.skipChildren();
            return computed;
        }

        @Override
        public @Nullable Object deserializeWithType(
                JsonParser in, DeserializationContext context, TypeDeserializer unused) {
            return deserialize(in, context);
        }

        @Override
        public @Nullable Object getNullValue(DeserializationContext context) {
            boolean wasRead = context.getAttribute(this) != null;
            context.setAttribute(this, null);
            return wasRead ? null : read("null", context);
        }

        /** Jackson asks for the null value next, which would turn a null {@code Optional} into an empty one. */
        private @Nullable Object noted(@Nullable Object value, DeserializationContext context) {
            if (value == null) {
                context.setAttribute(this, true);
            }
            return value;
        }

        @Override
        public @Nullable Object getAbsentValue(DeserializationContext context) {
            return getNullValue(context);
        }

        @Override
        public AccessPattern getNullAccessPattern() {
            return AccessPattern.DYNAMIC;
        }

        private @Nullable Object read(String text, DeserializationContext context) {
            return ((HandBack) context.getAttribute(HandBack.class)).read(text, type);
        }
    }
}
