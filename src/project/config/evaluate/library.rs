//! The parts of JavaScript's and Node's libraries that configs use.

use std::path::{Path, PathBuf};

use super::Evaluator;
use super::value::Value;
use crate::paths;
use crate::project::config::setting::{Place, UNKNOWN_KEYS};
use crate::project::specifier;
use crate::source::encoding;

const FILE_URL: &str = "file://";

pub fn global<'a>(name: &str) -> Value<'a> {
    Value::Foreign(match name {
        "process" | "require" | "console" => name.into(),
        "global" | "globalThis" => "global".into(),
        _ => format!("global.{name}").into(),
    })
}

impl<'a> Evaluator<'a> {
    pub(super) fn foreign_member(&mut self, way: &str, key: &str, place: &Place) -> Value<'a> {
        match (way, key) {
            ("process.env", _) => self.variables.get(key).cloned().unwrap_or_else(|| {
                self.variables_read.entry(key.into()).or_insert_with(|| place.clone());
                Value::Undefined
            }),
            ("global", _) => global(key),
            (_, "default") | ("path", "posix") => Value::Foreign(way.into()),
            ("path", "sep") => Value::text("/"),
            ("process", "platform") => Value::text("linux"),
            ("process", "argv") => Value::list([], place),
            ("import.meta", "dirname") => Value::path(paths::parent(place.path())),
            ("import.meta", "filename") => Value::path(place.path()),
            ("import.meta", "url") => Value::text(format!("{FILE_URL}{}", paths::text(place.path()))),
            _ => super::tools::member(way, key, place).unwrap_or_else(|| Value::Foreign(format!("{way}.{key}").into())),
        }
    }

    pub(super) fn call_foreign(&mut self, way: &str, arguments: &[Value<'a>], place: &Place) -> Value<'a> {
        if way.starts_with("dotenv") {
            self.touched.get_or_insert_with(|| way.into());
        }
        let result = match way.split_once('.') {
            Some(("path", name)) => self.path_function(name, arguments),
            Some(("fs", name)) => self.file_function(name, arguments, place),
            Some(("global", name)) => self.global_function(name, arguments, place),
            _ => self.node_function(way, arguments, place).or_else(|| super::tools::call(way, arguments, place)),
        };
        result.unwrap_or_else(|| Value::Foreign(format!("{way}()").into()))
    }

    fn node_function(&mut self, way: &str, arguments: &[Value<'a>], place: &Place) -> Option<Value<'a>> {
        let first = || arguments.first()?.to_text();
        Some(match way {
            "require" => self.require(&first()?, place),
            // A package's name says more to the reader of a config than the path of its entry file.
            "require.resolve" | "import.meta.resolve" => match first()? {
                name if specifier::is_path(&name) => {
                    let spelled = paths::join(paths::parent(place.path()), &name);
                    Value::path(&self.resolve(&name, place).unwrap_or(spelled))
                }
                name => Value::text(name),
            },
            "module.createRequire" => global("require"),
            "process.cwd" => Value::path(self.surroundings.cwd),
            "url.fileURLToPath" => Value::path(&self.file_of(arguments.first()?)?),
            "url.URL" => self.global_function("URL", arguments, place)?,
            _ => return None,
        })
    }

    fn path_function(&self, name: &str, arguments: &[Value<'a>]) -> Option<Value<'a>> {
        let texts = arguments.iter().map(|part| if let Value::Text(text) = part { Some(&**text) } else { None });
        let parts: Vec<&str> = texts.collect::<Option<_>>()?;
        let absolute = |parts: &[&str]| {
            parts.iter().fold(self.surroundings.cwd.into(), |base: PathBuf, part| paths::join(&base, part))
        };
        Some(match (name, parts.as_slice()) {
            ("resolve", _) => Value::path(&absolute(&parts)),
            // `<rootDir>/..` must not cancel out.
            ("join" | "normalize", [first, ..]) if first.starts_with('<') => {
                Value::text(parts.join("/").replace("//", "/"))
            }
            ("join" | "normalize", _) => Value::path(&paths::normalize(Path::new(&parts.join("/")))),
            ("dirname", [path]) if Path::new(path).is_absolute() => Value::path(paths::parent(Path::new(path))),
            ("basename", [path]) => Value::text(Path::new(path).file_name()?.to_str()?),
            ("extname", [path]) => Value::text(
                Path::new(path).extension().map_or(Some(String::new()), |it| Some(format!(".{}", it.to_str()?)))?,
            ),
            ("relative", [from, to]) => Value::text(paths::between(&absolute(&[from]), &absolute(&[to]))),
            _ => return None,
        })
    }

    /// The file that a path or a file URL names.
    fn file_of(&self, value: &Value<'a>) -> Option<PathBuf> {
        let text = value.own("href").as_ref().unwrap_or(value).to_text()?;
        Some(paths::join(self.surroundings.cwd, text.strip_prefix(FILE_URL).unwrap_or(&text)))
    }

    fn file_function(&self, name: &str, arguments: &[Value<'a>], place: &Place) -> Option<Value<'a>> {
        let spelled = self.file_of(arguments.first()?)?;
        let file = spelled.canonicalize().unwrap_or(spelled);
        let file_name = file.file_name()?.to_str()?;
        Some(match name {
            _ if !self.may_read(&file) => return None,
            "existsSync" => Value::Bool(file.exists()),
            // Nothing but settings, so that no secret can find its way into a report.
            "readFileSync" if [".json", ".swcrc", ".babelrc"].iter().any(|end| file_name.ends_with(end)) => {
                Value::text(encoding::read(&file).ok()?.text)
            }
            "readdirSync" if arguments.len() == 1 => {
                Value::list(paths::names_in(&file).into_iter().map(Value::text), place)
            }
            _ => return None,
        })
    }

    fn global_function(&mut self, name: &str, arguments: &[Value<'a>], place: &Place) -> Option<Value<'a>> {
        let first = arguments.first()?;
        let entries = || first.entries().filter(|_| first.own(UNKNOWN_KEYS).is_none()).map(Vec::into_iter);
        Some(match name {
            "Object.freeze" | "Promise.resolve" => first.clone(),
            "Object.assign" if matches!(first, Value::Object(_)) => {
                for source in &arguments[1..] {
                    let unknown = || vec![(UNKNOWN_KEYS.to_string(), Value::Unknown.at(place))];
                    source.entries().unwrap_or_else(unknown).into_iter().for_each(|(key, slot)| first.put(&key, slot));
                }
                first.clone()
            }
            "Object.assign" if matches!(first, Value::Foreign(way) if !way.starts_with("process") && !way.starts_with("global")) =>
            {
                self.skip(place.clone());
                self.global_function(name, &[&[Value::object([])], arguments].concat(), place)?
            }
            "Object.assign" if matches!(first, Value::Foreign(_)) => first.clone(),
            "Object.defineProperty" => {
                first.put(&arguments.get(1)?.to_text()?, arguments.get(2)?.own("value")?.at(place));
                first.clone()
            }
            "Object.keys" => Value::list(entries()?.map(|(key, _)| Value::text(key)), place),
            "Object.values" => Value::of_slots(entries()?.map(|(_, slot)| slot).collect()),
            "Object.entries" => {
                Value::list(entries()?.map(|(key, slot)| Value::list([Value::text(key), slot.value], place)), place)
            }
            "Object.fromEntries" => {
                let pairs = first.slots()?.into_iter().map(|pair| match pair.value.slots()?.as_slice() {
                    [key, value] => Some((key.value.to_text()?, value.clone())),
                    _ => None,
                });
                Value::object(pairs.collect::<Option<Vec<_>>>()?)
            }
            "Array.isArray" if first.is_known() => Value::Bool(matches!(first, Value::List(_))),
            "Boolean" => Value::Bool(first.truth()?),
            "String" => Value::text(first.to_text()?),
            "Number" | "parseInt" => Value::Number(first.to_text()?.parse().unwrap_or(f64::NAN)),
            "RegExp" => {
                let flags = arguments.get(1).and_then(Value::to_text).unwrap_or_default();
                Value::Regex { source: first.to_text()?.into(), flags: flags.into() }
            }
            "JSON.parse" => {
                let mut parsed = self.parse_json(&Place::start_of(place.path(), first.to_text()?)).ok()?.export(place);
                parsed.relocate(place);
                Value::from_json(&parsed.to_json(), place)
            }
            "JSON.stringify" if arguments.len() == 1 => {
                let setting = first.export(place);
                Value::text(setting.first_unknown().is_none().then(|| setting.to_json().to_string())?)
            }
            "URL" => {
                let base = self.file_of(arguments.get(1)?)?;
                let file = paths::text(&paths::join(paths::parent(&base), &first.to_text()?));
                Value::from_json(&serde_json::json!({ "href": format!("{FILE_URL}{file}"), "pathname": file }), place)
            }
            _ => return None,
        })
    }
}
