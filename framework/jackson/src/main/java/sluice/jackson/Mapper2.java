package sluice.jackson;

import static com.fasterxml.jackson.databind.DeserializationFeature.FAIL_ON_IGNORED_PROPERTIES;
import static com.fasterxml.jackson.databind.DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES;
import static com.fasterxml.jackson.databind.DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES;
import static com.fasterxml.jackson.databind.DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES;
import static com.fasterxml.jackson.databind.DeserializationFeature.UNWRAP_ROOT_VALUE;
import static com.fasterxml.jackson.databind.SerializationFeature.FAIL_ON_EMPTY_BEANS;
import static com.fasterxml.jackson.databind.SerializationFeature.INDENT_OUTPUT;
import static com.fasterxml.jackson.databind.SerializationFeature.WRAP_ROOT_VALUE;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonIdentityInfo;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.BeanProperty;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonFormatVisitorWrapper;
import com.fasterxml.jackson.databind.jsonFormatVisitors.JsonObjectFormatVisitor;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.foreign.ForeignMapper;

/** A copy of the application's mapper of Jackson 2. Any thread. */
final class Mapper2 implements ForeignMapper {
    private final ObjectMapper mapper;

    Mapper2(ObjectMapper given, Use use, Predicate<Type> handsBack) {
        Properties2 properties = new Properties2(use != Use.WIRE, handsBack);
        mapper = given.copy().registerModule(new SimpleModule("sluice") {
            @Override
            public void setupModule(SetupContext context) {
                context.insertAnnotationIntrospector(properties);
            }
        });
        if (use == Use.FILES) {
            // What has no getter would be lost without a word.
            mapper.setVisibility(PropertyAccessor.FIELD, Visibility.ANY);
            mapper.disable(WRAP_ROOT_VALUE, INDENT_OUTPUT, FAIL_ON_EMPTY_BEANS)
                    .disable(
                            UNWRAP_ROOT_VALUE,
                            FAIL_ON_UNKNOWN_PROPERTIES,
                            FAIL_ON_IGNORED_PROPERTIES,
                            FAIL_ON_NULL_FOR_PRIMITIVES,
                            FAIL_ON_MISSING_CREATOR_PROPERTIES);
        }
    }

    @Override
    public String write(Object value, Type type, HandBack back) throws IOException {
        return mapper.writerFor(mapper.constructType(type))
                .withAttribute(HandBack.class, back)
                .writeValueAsString(value);
    }

    @Override
    public @Nullable Object read(String text, Type type, HandBack back) throws IOException {
        return mapper.readerFor(mapper.constructType(type))
                .withAttribute(HandBack.class, back)
                .readValue(text);
    }

    @Override
    public String pathOf(Exception failure) {
        return failure instanceof JsonMappingException placed
                ? placed.getPath().stream()
                        .map(step ->
                                step.getFieldName() != null ? "." + step.getFieldName() : "[" + step.getIndex() + "]")
                        .collect(joining())
                : "";
    }

    @Override
    public boolean knowsCasesOf(Class<?> type) {
        try {
            mapper.reader().without(UNWRAP_ROOT_VALUE).forType(type).readValue("{}");
            return true;
        } catch (IOException | RuntimeException failure) {
            return !(failure instanceof InvalidDefinitionException);
        }
    }

    @Override
    public boolean followsReferencesTo(Class<?> type) {
        Class<?> mixIn = mapper.findMixInClassFor(type);
        return Marks.isOn(type, JsonIdentityInfo.class) || (mixIn != null && Marks.isOn(mixIn, JsonIdentityInfo.class));
    }

    @Override
    public Optional<Map<String, String>> aliasesIn(Class<?> type) {
        Map<String, String> aliases = new HashMap<>();
        AtomicBoolean isObject = new AtomicBoolean();
        JsonObjectFormatVisitor properties = new JsonObjectFormatVisitor.Base() {
            @Override
            public void property(BeanProperty one) {
                Marks.note(one.getName(), one.getAnnotation(JsonAlias.class), aliases);
            }

            @Override
            public void optionalProperty(BeanProperty one) {
                property(one);
            }
        };
        try {
            mapper.acceptJsonFormatVisitor(type, new JsonFormatVisitorWrapper.Base() {
                @Override
                public JsonObjectFormatVisitor expectObjectFormat(JavaType object) {
                    isObject.set(true);
                    return properties;
                }
            });
        } catch (JsonMappingException unmapped) {
            return Optional.empty();
        }
        // What was saved may be of another case.
        return isObject.get() && !Marks.isOn(type, JsonTypeInfo.class) ? Optional.of(aliases) : Optional.empty();
    }
}
