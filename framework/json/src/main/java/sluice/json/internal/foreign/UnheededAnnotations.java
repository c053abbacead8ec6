package sluice.json.internal.foreign;

import com.google.gson.FieldNamingPolicy;
import com.google.gson.Gson;
import com.google.gson.TypeAdapter;
import com.google.gson.TypeAdapterFactory;
import com.google.gson.reflect.TypeToken;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sluice.json.internal.mapping.FieldNames;
import sluice.json.internal.mapping.Mapping;

/** Maps nothing, but tells of each class that Jackson would map in another way for its annotations. Any thread. */
public record UnheededAnnotations(Gson plain, Consumer<String> warn) implements TypeAdapterFactory {
    private static final Pattern JACKSON = Pattern.compile("(com\\.fasterxml|tools)\\.jackson\\..*");
    private static final Set<String> WITHOUT_EFFECT = Set.of(
            "JacksonAnnotationsInside",
            "JsonClassDescription",
            "JsonCreator",
            "JsonPOJOBuilder",
            "JsonPropertyDescription",
            "JsonPropertyOrder",
            "JsonRootName",
            "JsonTypeName",
            "JsonView");
    private static final Map<String, FieldNamingPolicy> POLICIES = Map.of(
            "LowerCamelCaseStrategy", FieldNamingPolicy.IDENTITY,
            "UpperCamelCaseStrategy", FieldNamingPolicy.UPPER_CAMEL_CASE,
            "SnakeCaseStrategy", FieldNamingPolicy.LOWER_CASE_WITH_UNDERSCORES,
            "KebabCaseStrategy", FieldNamingPolicy.LOWER_CASE_WITH_DASHES);

    @Override
    public <T> @Nullable TypeAdapter<T> create(Gson gson, TypeToken<T> token) {
        Class<?> type = token.getRawType();
        if (type.getClassLoader() == null || type.isArray()) {
            return null;
        }
        try {
            partsOf(type)
                    .flatMap(part -> marksOn(part)
                            .filter(mark -> !agreesWithGson(mark, part, type))
                            .map(mark -> declarerOf(part).getName() + " has Jackson's @"
                                    + mark.annotationType().getSimpleName()))
                    .findFirst()
                    .filter(found -> Mapping.of(plain, token) != Mapping.OWN && !Mapping.yieldsToSupertype(plain, type))
                    .ifPresent(found -> warn.accept(found + ", but is mapped by Gson, which ignores it. Add"
                            + " Jackson2.json(mapper) or Jackson3.json(mapper) of sluice-jackson to the store."));
        } catch (LinkageError absentClass) {
            // A method mentions a class that only the server has. Gson needs no methods.
        }
        return null;
    }

    /** With those inside the application's own annotations. */
    private static Stream<Annotation> marksOn(AnnotatedElement part) {
        return Stream.of(part.getDeclaredAnnotations())
                .flatMap(mark -> isJacksons(mark)
                        ? Stream.of(mark)
                        : Stream.of(mark.annotationType().getDeclaredAnnotations()))
                .filter(UnheededAnnotations::isJacksons);
    }

    private static boolean isJacksons(Annotation mark) {
        return JACKSON.matcher(mark.annotationType().getName()).matches();
    }

    private static Class<?> declarerOf(AnnotatedElement part) {
        if (part instanceof Parameter parameter) {
            return parameter.getDeclaringExecutable().getDeclaringClass();
        }
        return part instanceof Member member ? member.getDeclaringClass() : (Class<?>) part;
    }

    private static Stream<AnnotatedElement> partsOf(Class<?> type) {
        return Stream.<Stream<? extends AnnotatedElement>>of(
                        Stream.of(type),
                        Stream.of(type.getDeclaredFields()),
                        Stream.of(type.getDeclaredMethods()),
                        Stream.<Executable>concat(
                                        Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
                                .flatMap(one -> Stream.of(one.getParameters())),
                        Stream.concat(Stream.of(type.getInterfaces()), Stream.<Class<?>>of(type.getSuperclass()))
                                .filter(parent -> parent != null && parent.getClassLoader() != null)
                                .flatMap(UnheededAnnotations::partsOf))
                .flatMap(parts -> parts);
    }

    private boolean agreesWithGson(Annotation mark, AnnotatedElement part, Class<?> owner) {
        Optional<Field> field = fieldOf(part, owner);
        List<String> names = fieldsOf(owner)
                .filter(one -> field.isEmpty() || field.get().equals(one))
                .flatMap(one -> namesOf(one, owner))
                .toList();
        Object value = attribute(mark, "value");
        String kind = mark.annotationType().getSimpleName();
        return switch (kind) {
            case "JsonProperty", "JsonGetter", "JsonSetter" ->
                !String.valueOf(attribute(mark, "access")).endsWith("_ONLY")
                        && ("".equals(value)
                                ? part instanceof Parameter || (field.isPresent() && !names.isEmpty())
                                : names.contains(value));
            case "JsonAutoDetect" ->
                !attribute(mark, "fieldVisibility").toString().equals("NONE");
            case "JsonFormat" ->
                attribute(mark, "pattern").equals("yyyy-MM-dd")
                        && field.filter(one -> one.getType() == LocalDate.class).isPresent();
            case "JsonAlias" -> names.containsAll(List.of((String[]) value));
            case "JsonIgnore" -> value.equals(false) || field.isEmpty() || names.isEmpty();
            case "JsonIgnoreProperties" -> Stream.of((String[]) value).noneMatch(names::contains);
            case "JsonInclude" -> Set.of("NON_NULL", "USE_DEFAULTS").contains(value.toString());
            case "JsonNaming" -> namesAlike(POLICIES.get(((Class<?>) value).getSimpleName()), owner);
            case "JsonDeserialize" ->
                attribute(mark, "builder") instanceof Class<?> builder
                        && builder != Void.class
                        && Stream.of(builder.getDeclaredMethods())
                                .allMatch(step -> marksOn(step).allMatch(inner -> agreesWithGson(inner, step, owner)));
            default -> WITHOUT_EFFECT.contains(kind);
        };
    }

    private boolean namesAlike(@Nullable FieldNamingPolicy policy, Class<?> owner) {
        return policy != null
                && fieldsOf(owner)
                        .allMatch(
                                field -> namesOf(field, owner).limit(1).allMatch(policy.translateName(field)::equals));
    }

    private Stream<String> namesOf(Field field, Class<?> owner) {
        return Modifier.isTransient(field.getModifiers())
                ? Stream.empty()
                : FieldNames.of(owner.isEnum() ? new Gson() : plain, field);
    }

    private static Stream<Field> fieldsOf(Class<?> owner) {
        return Stream.<Class<?>>iterate(owner, Objects::nonNull, Class::getSuperclass)
                .flatMap(level -> Stream.of(level.getDeclaredFields()))
                .filter(field -> field.isEnumConstant() || !Modifier.isStatic(field.getModifiers()));
    }

    private static Optional<Field> fieldOf(AnnotatedElement part, Class<?> owner) {
        return fieldsOf(owner)
                .filter(field -> field.equals(part)
                        || (part instanceof Method method
                                && method.getName()
                                        .matches("(?i)(get|set|is)?"
                                                + Pattern.quote(field.getName().replaceFirst("^(_|m(?=[A-Z]))", "")))))
                .findFirst();
    }

    private static Object attribute(Annotation mark, String name) {
        try {
            return mark.annotationType().getMethod(name).invoke(mark);
        } catch (ReflectiveOperationException absent) {
            return "";
        }
    }
}
