//! The code that starts Angular's `TestBed`, as jest-preset-angular did for each version of Angular.

/// The package, its module and its function that makes the platform.
const PLATFORM: (&str, &str, &str) =
    ("@angular/platform-browser/testing", "BrowserTestingModule", "platformBrowserTesting");
const DYNAMIC_PLATFORM: (&str, &str, &str) =
    ("@angular/platform-browser-dynamic/testing", "BrowserDynamicTestingModule", "platformBrowserDynamicTesting");

/// Written with single quotes, semicolons and two spaces.
pub struct TestBed {
    /// Each module, with the names that come from it.
    pub imports: Vec<(&'static str, Vec<&'static str>)>,
    /// The arguments of `initTestEnvironment` but for its options.
    pub arguments: [String; 2],
    /// What must stand before that call.
    pub declarations: String,
}

impl TestBed {
    /// Where the version is not known, it is the newest.
    pub fn new(version: Option<u64>, is_zoneless: bool) -> Self {
        let is_before = |major: u64| version.is_some_and(|version| version < major);
        let (package, module, platform) = if is_before(20) { DYNAMIC_PLATFORM } else { PLATFORM };
        let mut imports = vec![("@angular/core/testing", vec!["getTestBed"]), (package, vec![module, platform])];
        let provider = match is_zoneless {
            true if is_before(20) => "provideExperimentalZonelessChangeDetection",
            true => "provideZonelessChangeDetection",
            false if is_before(21) => {
                let arguments = [module.into(), format!("{platform}()")];
                return Self { imports, arguments, declarations: String::new() };
            }
            false => "provideZoneChangeDetection",
        };
        let (mut names, mut providers) = (vec!["NgModule", provider], format!("{provider}()"));
        if is_zoneless {
            names.insert(0, "ErrorHandler");
            providers = format!(
                "\n  {providers},\n  {{\n    provide: ErrorHandler,\n    useValue: {{\n      handleError(error{{type}}) {{\n        \
                 throw error;\n      }},\n    }},\n  }},\n"
            );
        }
        imports.insert(0, ("@angular/core", names));
        let declarations = format!(
            "const providers = [{providers}];\nclass TestModule {{}}\nNgModule({{ providers }})(TestModule);\n"
        );
        Self { imports, arguments: [format!("[{module}, TestModule]"), format!("{platform}()")], declarations }
    }

    pub fn declarations(&self, is_typescript: bool) -> String {
        self.declarations.replace("{type}", if is_typescript { ": unknown" } else { "" })
    }
}
