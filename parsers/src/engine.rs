//! The four ways to parse.

/// A parsing technique. Each is there if its Cargo feature is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Recursive descent, written by hand.
    #[cfg(feature = "hand")]
    Hand,
    /// nom's combinators, straight over the bytes.
    #[cfg(feature = "nom")]
    Nom,
    /// chumsky's combinators: a lexer, then a parser of tokens.
    #[cfg(feature = "chumsky")]
    Chumsky,
    /// A pest grammar, then a walk over its pairs.
    #[cfg(feature = "pest")]
    Pest,
}

impl Engine {
    /// The engines in this build.
    pub const ALL: &[Self] = &[
        #[cfg(feature = "hand")]
        Self::Hand,
        #[cfg(feature = "nom")]
        Self::Nom,
        #[cfg(feature = "chumsky")]
        Self::Chumsky,
        #[cfg(feature = "pest")]
        Self::Pest,
    ];

    /// The name of the engine, its feature and its files.
    pub const fn name(self) -> &'static str {
        match self {
            #[cfg(feature = "hand")]
            Self::Hand => "hand",
            #[cfg(feature = "nom")]
            Self::Nom => "nom",
            #[cfg(feature = "chumsky")]
            Self::Chumsky => "chumsky",
            #[cfg(feature = "pest")]
            Self::Pest => "pest",
        }
    }

    /// The engine with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|engine| engine.name() == name)
    }
}

/// Calls the function of that name in the engine's module, which must be in scope.
macro_rules! dispatch {
    ($engine:expr, $function:ident($($argument:expr),*)) => {
        match $engine {
            #[cfg(feature = "hand")]
            $crate::Engine::Hand => hand::$function($($argument),*),
            #[cfg(feature = "nom")]
            $crate::Engine::Nom => nom::$function($($argument),*),
            #[cfg(feature = "chumsky")]
            $crate::Engine::Chumsky => chumsky::$function($($argument),*),
            #[cfg(feature = "pest")]
            $crate::Engine::Pest => pest::$function($($argument),*),
        }
    };
}
pub(crate) use dispatch;
