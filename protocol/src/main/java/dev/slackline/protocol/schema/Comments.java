package dev.slackline.protocol.schema;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.slackline.protocol.json.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** The Javadoc of the protocol's sources, as Markdown that names things as the wire does. */
public final class Comments {
    private static final Pattern INLINE_TAG = Pattern.compile("\\{@(code|link) ((?:[^{}]|\\{[^{}]*})*)}");

    /** By a class's binary name, which {@code #} and a member's name may follow. */
    private final Map<String, String> texts = new HashMap<>();

    /** Parses every source file under a folder. */
    public Comments(Path sources) throws IOException {
        JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
        try (StandardJavaFileManager manager = compiler.getStandardFileManager(null, null, UTF_8);
                Stream<Path> tree = Files.walk(sources)) {
            List<Path> files =
                    tree.filter(file -> file.toString().endsWith(".java")).toList();
            JavacTask task = (JavacTask) compiler.getTask(
                    null, manager, null, List.of("-proc:none"), null, manager.getJavaFileObjectsFromPaths(files));
            for (CompilationUnitTree unit : task.parse()) {
                for (Tree type : unit.getTypeDecls()) {
                    collect(Trees.instance(task), new TreePath(new TreePath(unit), type), unit.getPackageName() + ".");
                }
            }
        }
    }

    private void collect(Trees trees, TreePath path, String prefix) {
        if (!(path.getLeaf() instanceof ClassTree type)) {
            return;
        }
        String name = prefix + type.getSimpleName();
        for (Tree member : type.getMembers()) {
            TreePath inner = new TreePath(path, member);
            if (member instanceof MethodTree method && method.getParameters().isEmpty()) {
                note(name + "#" + method.getName(), trees, inner);
            } else if (member instanceof VariableTree field) {
                note(name + "#" + field.getName(), trees, inner);
            }
            collect(trees, inner, name + "$");
        }
        note(name, trees, path);
    }

    private void note(String name, Trees trees, TreePath path) {
        String comment = trees.getDocComment(path);
        if (comment != null) {
            List<String> blocks = List.of(comment.split("(?m)^\\s*@(?=[a-z]+\\s)", -1));
            texts.put(name, blocks.get(0));
            for (String block : blocks.subList(1, blocks.size())) {
                String[] words = block.split("\\s+", 3);
                if (words[0].equals("param")) {
                    texts.put(name + "#" + words[1], words[2]);
                }
            }
        }
    }

    /** Empty if it has no comment. */
    String of(Class<?> type) {
        return markdown(type, texts.getOrDefault(type.getName(), ""));
    }

    /** Of a constant or a record's component, or else of the interface's method that the component implements. */
    String of(Class<?> type, String member) {
        return Stream.concat(Stream.of(type), Stream.of(type.getInterfaces()))
                .filter(owner -> texts.containsKey(owner.getName() + "#" + member))
                .findFirst()
                .map(owner -> markdown(owner, texts.getOrDefault(owner.getName() + "#" + member, "")))
                .orElse("");
    }

    private static String markdown(Class<?> owner, String javadoc) {
        String text = INLINE_TAG
                .matcher(javadoc.strip().replaceAll("\\s+", " "))
                .replaceAll(tag -> Matcher.quoteReplacement(
                        "`" + (tag.group(1).equals("link") ? linked(owner, tag.group(2)) : coded(tag.group(2))) + "`"))
                .replace(" <p>", "\n\n");
        if (text.isEmpty()) {
            return text;
        }
        // A parameter's comment is a phrase.
        return Character.toUpperCase(text.charAt(0)) + text.substring(1) + (text.endsWith(".") ? "" : ".");
    }

    private static String coded(String code) {
        return code.matches("[a-z]+([A-Z][a-z]+)+") ? Names.snakeCase(code) : code;
    }

    private static String linked(Class<?> owner, String target) {
        for (String scope : List.of(owner.getNestHost().getName() + "$", owner.getPackageName() + ".")) {
            try {
                Class<?> type = Class.forName(scope + target.replace('.', '$'), false, owner.getClassLoader());
                return Side.isSent(type) ? Side.SENT.nameOf(type) : Side.RECEIVED.nameOf(type);
            } catch (ClassNotFoundException e) {
                // It may be in the next scope.
            }
        }
        return coded(target.substring(target.indexOf('#') + 1));
    }
}
