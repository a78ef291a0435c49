//! Writes the Rust source.

use std::collections::{BTreeMap, BTreeSet};

use crate::Result;
use crate::registry::{Command, Declaration, Registry};
use crate::table::Row;

type Rows = BTreeMap<String, Row>;

/// Every command of the registry: from its rows, or as an alias of one that has a row, or else as a refusal.
///
/// Programs on Windows take any address for a promise. So there are no refusals there, only OpenGL 1.1 is exported,
/// and `FUNCTIONS` lists the addresses by name, each with whether it is of OpenGL ES alone.
pub fn gl(registry: &Registry, rows: &Rows, es_rows: &Rows, for_windows: bool) -> Result<String> {
    if let Some(unknown) = rows.keys().chain(es_rows.keys()).find(|name| !registry.commands.contains_key(*name)) {
        return Err(format!("{unknown} is neither in gl.xml nor in the header").into());
    }
    let has_row = |name: &String| rows.contains_key(name) || es_rows.contains_key(name);
    let (mut source, mut functions) = (String::new(), String::new());
    for (name, command) in &registry.commands {
        let arguments: Vec<_> = (0..command.parameters.len()).map(|index| format!("argument{index}")).collect();
        let of_oes = name.strip_suffix("OES").into_iter().flat_map(|stem| [format!("{stem}EXT"), stem.to_owned()]);
        let Some(target) = [name.clone()].into_iter().chain(command.alias_of.clone()).chain(of_oes).find(has_row)
        else {
            source.extend((!for_windows).then(|| refusals([name])));
            continue;
        };
        let body = if target == *name {
            body(&name[2..], command, rows.get(name), es_rows.get(name), &arguments)?
        } else {
            let arguments: Vec<_> = arguments.iter().map(|argument| format!("{argument} as _")).collect();
            format!("{target}({})", arguments.join(", "))
        };
        let typed = |(argument, parameter)| Ok(format!("{argument}: {}", rust_type(parameter)?));
        let parameters = arguments.iter().zip(&command.parameters).map(typed).collect::<Result<Vec<_>>>()?.join(", ");
        let result = rust_type(&command.result)?;
        if !for_windows || registry.of_1_1.contains(name) {
            source += "#[unsafe(no_mangle)]\n";
        }
        source += &format!("unsafe extern \"system\" fn {name}({parameters}) -> {result} {{\n");
        source += &format!("    unsafe {{ {body} }}\n}}\n");
        functions += &format!("    (\"{name}\", {name} as *const (), {}),\n", !rows.contains_key(&target));
    }
    if for_windows {
        source += &format!("pub const FUNCTIONS: &[(&str, *const (), bool)] = &[\n{functions}];\n");
    }
    Ok(source)
}

fn body(
    name: &str,
    command: &Command,
    row: Option<&Row>,
    es_row: Option<&Row>,
    arguments: &[String],
) -> Result<String> {
    let block = |row: Option<&Row>| row.map(|row| block(name, command, row, arguments)).transpose();
    let usual = block(row)?.unwrap_or_else(|| "return Err(not_in_opengl())".to_owned());
    let value = match block(es_row)? {
        Some(es) => format!("if session.is_es() {{ {} }} else {{ {usual} }}", es.replace("USUAL", &usual)),
        None => usual,
    };
    let section = row.or(es_row).map_or("", |row| &row.section);
    // Calling itself anew keeps the command's code from being there twice. Even a vertex can lead to a compile.
    let prologue =
        format!("if stack::is_short() {{ return stack::with_room(move || gl{name}({})); }}", arguments.join(", "));
    // With `move`, two floats would be stored apart and loaded together, which stalls the processor.
    Ok(format!("{prologue} dispatch::{section}(\"{name}\", |session| {{\n        Ok({value})\n    }})"))
}

/// A row's expression, with the names that it uses.
fn block(name: &str, command: &Command, row: &Row, arguments: &[String]) -> Result<String> {
    let gathers = row.parameters.last().is_some_and(|last| last.starts_with(".."));
    if row.parameters.len() > arguments.len() || !gathers && row.parameters.len() < arguments.len() {
        return Err(format!("{name} takes {} arguments", arguments.len()).into());
    }
    let mut bindings = String::new();
    for (index, (binding, parameter)) in row.parameters.iter().zip(&command.parameters).enumerate() {
        let value = match parameter.len {
            _ if binding == ".." => break,
            Some(len) if parameter.c_type.contains("const") => format!("array::<_, {len}>({})?", arguments[index]),
            _ if binding.starts_with("..") && !parameter.c_type.contains('*') => {
                format!("[{}]", arguments[index..].join(", "))
            }
            _ => arguments[index].clone(),
        };
        bindings += &format!("let {} = {value}; ", binding.trim_start_matches(".."));
    }
    Ok(format!("{{ {bindings}let gl = &mut session.gl; {} }}", row.expression))
}

fn rust_type(declaration: &Declaration) -> Result<String> {
    let c_type = &declaration.c_type;
    let pointers = c_type.matches('*').count();
    let base = match c_type.split([' ', '*']).find(|word| !word.is_empty() && *word != "const").unwrap_or_default() {
        "void" if pointers == 0 => "()",
        "void" | "GLubyte" | "GLboolean" => "u8",
        "GLbyte" => "i8",
        "GLshort" => "i16",
        "GLushort" => "u16",
        "GLint" | "GLsizei" | "GLfixed" | "GLclampx" => "i32",
        "GLuint" | "GLenum" | "GLbitfield" => "u32",
        "GLfloat" | "GLclampf" => "f32",
        "GLdouble" | "GLclampd" => "f64",
        "GLintptr" | "GLsizeiptr" | "GLintptrARB" | "GLsizeiptrARB" => "isize",
        other => return Err(format!("{} has the unknown type {other}", declaration.name).into()),
    };
    Ok(if c_type.contains("const") { "*const " } else { "*mut " }.repeat(pointers) + base)
}

/// Functions that ignore their arguments, which C's calling conventions allow, and return zero.
pub fn refusals<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let refusal = |name| format!("#[unsafe(no_mangle)]\nextern \"C\" fn {name}() -> usize {{ refuse(\"{name}\") }}\n");
    names.into_iter().map(refusal).collect()
}

/// EGL's exported names, for `egl::exports` to answer, and the functions that are written for them.
pub fn egl(core: &BTreeSet<String>, written: &BTreeSet<String>) -> String {
    let own = |name| if written.contains(name) { format!("Some({name} as *const ())") } else { "None".to_owned() };
    let export = |name| {
        let head = format!("#[unsafe(export_name = \"{name}\")]\nunsafe extern \"C\" fn exported_{name}");
        let body = format!("unsafe {{ answer(c\"{name}\", {}, [a, b, c, d, e]) }}", own(name));
        format!(
            "#[allow(non_snake_case)]\n{head}(a: usize, b: usize, c: usize, d: usize, e: usize) -> usize {{ {body} }}\n"
        )
    };
    let arms: String = written.iter().map(|name| format!("        b\"{name}\" => {},\n", own(name))).collect();
    let exports: String = core.union(written).map(export).collect();
    format!(
        "{exports}pub fn own_function(name: &[u8]) -> Option<*const ()> {{\n    match name {{\n{arms}_ => None }}\n}}\n"
    )
}

pub fn entry_points(names: &BTreeSet<&String>) -> String {
    let declarations: String = names.iter().map(|name| format!("    fn {name}();\n")).collect();
    let entries: String = names.iter().map(|name| format!("    (\"{name}\", {name}),\n")).collect();
    format!("unsafe extern \"C\" {{\n{declarations}}}\nstatic ENTRY_POINTS: &[(&str, Function)] = &[\n{entries}];\n")
}

pub fn tokens(registry: &Registry, ty: &str) -> String {
    let value = |&value: &u32| if ty == "i32" { i64::from(value as i32) } else { value.into() };
    registry.tokens.iter().map(|(name, token)| format!("pub const {name}: {ty} = {};\n", value(token))).collect()
}
