import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A step of the build that gives each lambda and method reference its class. The JVM would generate
 * the same classes in every process, about 600 for the demo, and then compile the generator.
 *
 * <p>It runs before the tests, so they test what is shipped. The product also works without it.
 */
public final class LambdaClasses {
  private static final String MARK = "$$Lambda";
  private static final Type OBJECT = Type.getType(Object.class);

  private final ClassNode lambda = new ClassNode();
  private final InvokeDynamicInsnNode site;
  private final Type self;
  private final Type face;
  private final Type[] captured;

  private LambdaClasses(String name, InvokeDynamicInsnNode site) {
    this.site = site;
    self = Type.getObjectType(name);
    face = Type.getReturnType(site.desc);
    captured = Type.getArgumentTypes(site.desc);
  }

  /** Rewrites the folder of classes that is its argument. A second run changes nothing. */
  public static void main(String[] args) throws IOException {
    Path folder = Path.of(args[0]);
    Map<String, ClassNode> classes = read(folder);
    for (ClassNode type : List.copyOf(classes.values())) {
      if (type.name.contains(MARK) && !isInItsNest(type, classes)) {
        // Its source has been compiled again, or deleted.
        classes.remove(type.name);
        Files.delete(folder.resolve(type.name + ".class"));
      }
    }
    for (ClassNode owner : List.copyOf(classes.values())) {
      replaceLambdas(owner, classes);
    }
    for (ClassNode type : classes.values()) {
      ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
      type.accept(writer);
      Files.write(folder.resolve(type.name + ".class"), writer.toByteArray());
    }
  }

  private static Map<String, ClassNode> read(Path folder) throws IOException {
    Map<String, ClassNode> classes = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        ClassNode type = new ClassNode();
        new ClassReader(Files.readAllBytes(file)).accept(type, 0);
        classes.put(type.name, type);
      }
    }
    return classes;
  }

  private static boolean isInItsNest(ClassNode type, Map<String, ClassNode> classes) {
    ClassNode host = classes.get(type.nestHostClass);
    return host != null && host.nestMembers != null && host.nestMembers.contains(type.name);
  }

  private static void replaceLambdas(ClassNode owner, Map<String, ClassNode> classes) {
    int count = 0;
    for (MethodNode method : owner.methods) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        // A serialisable lambda has another factory, and is left to the JVM.
        if (instruction instanceof InvokeDynamicInsnNode site
            && site.bsm.getName().equals("metafactory")) {
          LambdaClasses maker = new LambdaClasses(owner.name + MARK + count++, site);
          maker.declareIn(owner, classes.getOrDefault(nest(owner), owner));
          method.instructions.set(site, maker.addCreation());
          maker.addMethod();
          classes.put(maker.lambda.name, maker.lambda);
        }
      }
    }
  }

  private static String nest(ClassNode type) {
    return type.nestHostClass == null ? type.name : type.nestHostClass;
  }

  /** As an anonymous class in its owner's nest, it may call the private method with its body. */
  private void declareIn(ClassNode owner, ClassNode host) {
    String name = self.getInternalName();
    int access = ACC_FINAL | ACC_SYNTHETIC;
    String[] interfaces = {face.getInternalName()};
    lambda.visit(owner.version, access, name, null, OBJECT.getInternalName(), interfaces);
    lambda.visitNestHost(host.name);
    host.visitNestMember(name);
    lambda.visitOuterClass(owner.name, null, null);
    lambda.visitInnerClass(name, null, null, access);
    owner.visitInnerClass(name, null, null, access);
  }

  /** Returns the instruction that gives an instance. One that captures nothing is shared. */
  private AbstractInsnNode addCreation() {
    Method constructor = new Method("<init>", Type.VOID_TYPE, captured);
    GeneratorAdapter code = method(ACC_PRIVATE, constructor);
    code.loadThis();
    code.invokeConstructor(OBJECT, new Method("<init>", "()V"));
    for (int i = 0; i < captured.length; i++) {
      lambda.visitField(ACC_PRIVATE | ACC_FINAL, field(i), captured[i].getDescriptor(), null, null);
      code.loadThis();
      code.loadArg(i);
      code.putField(self, field(i), captured[i]);
    }
    code.returnValue();

    boolean shared = captured.length == 0;
    code = method(ACC_STATIC, shared ? new Method("<clinit>", "()V") : new Method("of", site.desc));
    code.newInstance(self);
    code.dup();
    code.loadArgs();
    code.invokeConstructor(self, constructor);
    if (shared) {
      lambda.visitField(ACC_STATIC | ACC_FINAL, "INSTANCE", face.getDescriptor(), null, null);
      code.putStatic(self, "INSTANCE", face);
    }
    code.returnValue();
    return shared
        ? new FieldInsnNode(Opcodes.GETSTATIC, lambda.name, "INSTANCE", face.getDescriptor())
        : new MethodInsnNode(Opcodes.INVOKESTATIC, lambda.name, "of", site.desc);
  }

  /** The interface's method, by the rules of {@link java.lang.invoke.LambdaMetafactory}. */
  private void addMethod() {
    Type erased = (Type) site.bsmArgs[0];
    Handle body = (Handle) site.bsmArgs[1];
    Type[] declared = ((Type) site.bsmArgs[2]).getArgumentTypes();
    GeneratorAdapter code = method(ACC_PUBLIC, new Method(site.name, erased.getDescriptor()));

    Type bodyOwner = Type.getObjectType(body.getOwner());
    List<Type> parameters = new ArrayList<>(List.of(Type.getArgumentTypes(body.getDesc())));
    Type result = Type.getReturnType(body.getDesc());
    int call = opcode(body);
    if (call == Opcodes.INVOKESPECIAL) {
      code.newInstance(bodyOwner);
      code.dup();
      result = bodyOwner;
    } else if (call != Opcodes.INVOKESTATIC) {
      parameters.add(0, bodyOwner);
    }
    for (int i = 0; i < captured.length; i++) {
      code.loadThis();
      code.getField(self, field(i), captured[i]);
    }
    for (int i = 0; i < declared.length; i++) {
      code.loadArg(i);
      convert(code, erased.getArgumentTypes()[i], declared[i]);
      convert(code, declared[i], parameters.get(captured.length + i));
    }
    code.visitMethodInsn(call, body.getOwner(), body.getName(), body.getDesc(), body.isInterface());
    convert(code, result, erased.getReturnType());
    code.returnValue();
  }

  private static int opcode(Handle body) {
    return switch (body.getTag()) {
      case Opcodes.H_INVOKESTATIC -> Opcodes.INVOKESTATIC;
      case Opcodes.H_INVOKEVIRTUAL -> Opcodes.INVOKEVIRTUAL;
      case Opcodes.H_INVOKEINTERFACE -> Opcodes.INVOKEINTERFACE;
      case Opcodes.H_NEWINVOKESPECIAL -> Opcodes.INVOKESPECIAL;
      default -> throw new IllegalArgumentException("javac makes no such lambda: " + body);
    };
  }

  private static void convert(GeneratorAdapter code, Type from, Type to) {
    if (from.equals(to) || to.equals(Type.VOID_TYPE)) {
      return;
    } else if (isPrimitive(from) && isPrimitive(to)) {
      code.cast(from, to);
    } else if (isPrimitive(from)) {
      code.valueOf(from);
    } else if (!isPrimitive(to)) {
      code.checkCast(to);
    } else if (from.equals(Type.getType(Character.class))) {
      code.unbox(Type.CHAR_TYPE);
      code.cast(Type.CHAR_TYPE, to);
    } else {
      code.unbox(to);
    }
  }

  private static boolean isPrimitive(Type type) {
    return type.getSort() < Type.ARRAY;
  }

  private static String field(int index) {
    return "captured" + index;
  }

  private GeneratorAdapter method(int access, Method method) {
    return new GeneratorAdapter(access, method, null, null, lambda);
  }
}
