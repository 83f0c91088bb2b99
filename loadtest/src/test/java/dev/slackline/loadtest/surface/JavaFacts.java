package dev.slackline.loadtest.surface;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The exported Java API as facts. */
final class JavaFacts {
    private static final Set<String> PACKAGES =
            Set.of("dev.slackline.protocol", "dev.slackline.protocol.client", "dev.slackline.engines.embed");
    private static final Set<String> OF_EVERY_OBJECT = Set.of("equals", "hashCode", "toString");

    private JavaFacts() {}

    static Stream<String> exported() {
        return new ClassFileImporter()
                .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages(PACKAGES).stream()
                        .filter(type -> PACKAGES.contains(type.getPackageName()))
                        .map(JavaClass::reflect)
                        .filter(JavaFacts::isVisible)
                        .flatMap(JavaFacts::of);
    }

    private static boolean isVisible(Class<?> type) {
        return Modifier.isPublic(type.getModifiers())
                && (type.getEnclosingClass() == null || isVisible(type.getEnclosingClass()));
    }

    private static boolean isVisible(Member member) {
        return !member.isSynthetic() && (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0;
    }

    static Stream<String> of(Class<?> type) {
        String name = brief(type.getName());
        List<String> facts = new ArrayList<>();
        facts.add(name + " is " + kind(type) + " in " + type.getPackageName());
        Stream.concat(Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .map(Type::getTypeName)
                .filter(parent -> !parent.matches("java\\.lang\\.(Object|Record|Enum<.*)"))
                .forEach(parent -> facts.add(name + " extends " + brief(parent)));
        Stream.of(type.getDeclaredConstructors())
                .filter(JavaFacts::isVisible)
                .forEach(constructor -> facts.add(name + ".new" + parameters(constructor)));
        Stream.of(type.getDeclaredMethods())
                .filter(method -> isVisible(method) && !OF_EVERY_OBJECT.contains(method.getName()))
                .forEach(method -> facts.add(name + "." + method.getName() + parameters(method) + ": "
                        + (Modifier.isStatic(method.getModifiers()) ? "static " : "")
                        + typeOf(method.getAnnotatedReturnType())));
        for (Field field : type.getDeclaredFields()) {
            if (isVisible(field)) {
                facts.add(name + "." + field.getName() + ": " + typeOf(field.getAnnotatedType()));
            }
        }
        if (type.isInterface() && !type.isSealed() && !type.isAnnotation()) {
            // One fact, since one more would break whoever implements it.
            facts.add(name + " needs "
                    + Stream.of(type.getMethods())
                            .filter(method -> Modifier.isAbstract(method.getModifiers()))
                            .map(Method::getName)
                            .sorted()
                            .toList());
        }
        return facts.stream();
    }

    private static String kind(Class<?> type) {
        if (type.isInterface()) {
            return type.isAnnotation() ? "an annotation" : type.isSealed() ? "a sealed interface" : "an interface";
        }
        if (type.isRecord() || type.isEnum()) {
            return type.isRecord() ? "a record" : "an enum";
        }
        return Modifier.isFinal(type.getModifiers()) ? "a final class" : "a class";
    }

    private static String parameters(Executable code) {
        return Stream.of(code.getAnnotatedParameterTypes())
                        .map(JavaFacts::typeOf)
                        .collect(Collectors.joining(", ", "(", code.isVarArgs() ? "...)" : ")"))
                + Stream.of(code.getExceptionTypes())
                        .map(thrown -> " throws " + thrown.getSimpleName())
                        .collect(Collectors.joining());
    }

    private static String typeOf(AnnotatedType type) {
        return brief(type.getType().getTypeName()) + (type.isAnnotationPresent(Nullable.class) ? "?" : "");
    }

    private static String brief(String names) {
        return names.replaceAll("\\b([a-z]+\\.)+", "").replace('$', '.');
    }
}
