package capa;

import capa.scenario.RejectedException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Public signatures as lines of text, each beginning with its type's name. Run as a program with a
 * release's jars on the class path, it prints that release's API.
 */
final class Signatures {
  private static final Pattern OWN_TYPE = Pattern.compile("\\bcapa(\\.[a-z]+)*\\.[A-Z][\\w$]*");

  private Signatures() {}

  public static void main(String[] arguments) throws ClassNotFoundException {
    reachableFrom(Capa.class, RejectedException.class).forEach(System.out::println);
  }

  /** Of these types and, transitively, of those that their signatures name. */
  static SortedSet<String> reachableFrom(Class<?>... roots) throws ClassNotFoundException {
    SortedSet<String> lines = new TreeSet<>();
    Set<Class<?>> seen = new HashSet<>();
    Deque<Class<?>> waiting = new ArrayDeque<>(List.of(roots));
    while (!waiting.isEmpty()) {
      Class<?> type = waiting.pop();
      if (seen.add(type)) {
        for (String line : of(type)) {
          lines.add(line);
          for (Matcher named = OWN_TYPE.matcher(line); named.find(); ) {
            waiting.push(Class.forName(named.group()));
          }
        }
      }
    }
    return lines;
  }

  /** Those of the lines that no longer hold. */
  static List<String> missing(List<String> lines) {
    return lines.stream().filter(line -> !holds(line)).toList();
  }

  private static boolean holds(String line) {
    try {
      return of(Class.forName(line.substring(0, line.indexOf(' ')))).contains(line);
    } catch (ClassNotFoundException e) {
      return false;
    }
  }

  /** Inherited members count, so one may move up into a supertype. */
  private static List<String> of(Class<?> type) {
    if (!Modifier.isPublic(type.getModifiers())) {
      return List.of();
    }
    return Stream.of(
            Stream.of(type.isInterface() ? "interface" : "class"),
            Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
                .filter(parent -> parent != Object.class)
                .map(parent -> "is " + parent.getName()),
            Stream.of(type.getConstructors()).map(Signatures::line),
            Stream.of(type.getMethods()).filter(Signatures::isOwn).map(Signatures::line),
            Stream.of(type.getFields()).filter(Signatures::isOwn).map(Signatures::line))
        .flatMap(lines -> lines)
        .map(line -> type.getName() + " " + line)
        .toList();
  }

  private static boolean isOwn(Member member) {
    return !member.isSynthetic() && member.getDeclaringClass().getName().startsWith("capa.");
  }

  private static String line(Constructor<?> constructor) {
    return "new" + parameters(constructor);
  }

  private static String line(Method method) {
    return start(method, method.getGenericReturnType()) + parameters(method);
  }

  private static String line(Field field) {
    return start(field, field.getGenericType());
  }

  private static String start(Member member, Type type) {
    return (Modifier.isStatic(member.getModifiers()) ? "static " : "")
        + type.getTypeName()
        + " "
        + member.getName();
  }

  private static String parameters(Executable executable) {
    return Arrays.stream(executable.getGenericParameterTypes())
        .map(Type::getTypeName)
        .collect(Collectors.joining(", ", "(", executable.isVarArgs() ? " as varargs)" : ")"));
  }
}
