//! A rule's function, as statements that read its steps in turn.

use proc_macro2::TokenStream;
use quartet_grammars::ids::TokenId;
use quote::quote;

use super::{LONGEST_TUPLE, Writer, kinds, scope::Scope, type_name};
use crate::{
    Engine,
    plan::{Action, Arm, Block, Call, Function, Guard, Maker, Step, Value},
    rust::{
        source::{ident, number},
        text::doc,
    },
    tree::Rounds,
};

/// A combinator cannot hand an earlier step's value to whichever arm is taken.
pub(super) fn is_combinable(step: &Step) -> bool {
    !matches!(step.action, Action::Fold { .. } | Action::Unless(_)) && step.borrowed().is_empty()
}

/// Where code is being written.
#[derive(Clone)]
pub(super) struct Place<'p> {
    pub(super) scope: Scope<'p>,
    /// What the helpers are called on: `self`, `parser` or `input`.
    pub(super) on: TokenStream,
}

/// Statements, and the expression after them. With nom that gives the rest of the input as well.
pub(super) struct Code {
    pub(super) statements: TokenStream,
    pub(super) value: TokenStream,
}

impl Code {
    pub(super) fn as_expression(&self) -> TokenStream {
        let Self { statements, value } = self;
        if statements.is_empty() { value.clone() } else { quote!({ #statements #value }) }
    }
}

impl<'p> Writer<'p> {
    fn is_library(&self) -> bool {
        matches!(self.engine, Engine::Nom | Engine::Chumsky)
    }

    pub(super) fn function(&self, function: &'p Function) -> TokenStream {
        let (doc, name) = (doc(&self.plan.production(function.rule)), ident(&function.name));
        let (gives, power) = (
            type_name(self.plan, function.gives, quote!('a)),
            function.has_powers().then(|| quote!(min_power: u16)),
        );
        let on = match (self.is_library(), function.is_list) {
            (true, _) => quote!(input),
            (false, true) => quote!(parser),
            (false, false) => quote!(self),
        };
        let place = Place { scope: Scope::new(self.plan), on };
        if self.engine == Engine::Chumsky && is_small_leaf(function) {
            let parser = self.parser_of_block(&function.block, &place);
            return quote!(#doc fn #name<'a>() -> impl Parses<'a, #gives> { #parser });
        }
        let mut body = self.body(&function.block, place);
        if function.is_list {
            let list = self.helper("list");
            body = match self.engine {
                Engine::Hand | Engine::Pest => quote!(self.#list(|parser| { #body })),
                _ => quote!(#list(input, |input| { #body })),
            };
        }
        let enter = (self.engine == Engine::Pest && !self.pairs.is_silent(function))
            .then(|| self.helper("enter"))
            .into_iter();
        let moves = function.has_powers().then(|| quote!(move));
        match self.engine {
            Engine::Hand | Engine::Pest => {
                quote!(#doc fn #name(&mut self, #power) -> Parsed<#gives> { #(self.#enter();)* #body })
            }
            Engine::Nom => {
                quote!(#doc fn #name<'t, 'a>(input: Input<'t, 'a>, #power) -> Parsed<'t, 'a, #gives> { #body })
            }
            Engine::Chumsky => {
                quote!(#doc fn #name<'a>(#power) -> impl Parses<'a, #gives> { rule(#moves |input| { #body }) })
            }
        }
    }

    /// Statements that end with a `Result`.
    pub(super) fn body(&self, block: &'p Block, place: Place<'p>) -> TokenStream {
        let Code { statements, value } = self.block(block, place, &[]);
        let mut tokens = Vec::from_iter(value.clone());
        let is_call = tokens.pop().is_some_and(|last| last.to_string() == "?");
        if is_call { quote!(#statements #(#tokens)*) } else { quote!(#statements Ok(#value)) }
    }

    /// The next token is known to be among `next`, unless that is empty.
    fn block(&self, block: &'p Block, mut place: Place<'p>, mut next: &[TokenId]) -> Code {
        let (used, mut statements, mut steps) =
            (block.used(), TokenStream::new(), &block.steps[..]);
        let is_nom = self.engine == Engine::Nom;
        let is_combined =
            |step: &&Step| self.is_library() && !step.is_mark() && is_combinable(step);
        let mut seeded = None;
        while let Some(step) = steps.first() {
            let (now, later) = steps.split_at(steps.iter().take_while(is_combined).count().max(1));
            steps = later;
            let on = place.on.clone();
            match &step.action {
                Action::End if later.is_empty() && !waits(&block.value) => {
                    place.scope.bind(step.var, self.ask(&place, "last_end", []));
                    continue;
                }
                Action::Start | Action::End => {
                    let mark = self.ask(
                        &place,
                        if step.action == Action::End { "last_end" } else { "next_start" },
                        [],
                    );
                    let name = place.scope.declare(step.var);
                    statements.extend(quote!(let #name = #mark;));
                    continue;
                }
                Action::Unless(tokens) => {
                    let refusal = self.ask(&place, "refuse", [kinds(self.plan, tokens)]);
                    statements.extend(quote!(#refusal?;));
                    continue;
                }
                Action::Fold { seed, arms, .. } => {
                    let name = seeded.take().unwrap_or_else(|| {
                        let (seed, name) = (place.scope.value(seed), place.scope.declare(step.var));
                        statements.extend(if is_nom {
                            quote!(let (mut input, mut #name) = (input, #seed);)
                        } else {
                            quote!(let mut #name = #seed;)
                        });
                        name
                    });
                    statements.extend(self.fold(
                        arms,
                        &place,
                        if is_nom { quote!((input, #name)) } else { quote!(#name) },
                    ));
                    next = &[];
                    continue;
                }
                Action::Repeat { arm, rounds, again } if !self.is_library() => {
                    statements.extend(self.repeat(step, arm, *rounds, again, &mut place));
                    next = &[];
                    continue;
                }
                _ => {}
            }
            let (code, mut output) = if is_combined(&step) {
                let (parser, output) = self.sequence(now, &used, &place);
                (
                    if is_nom {
                        quote!(#parser.parse(input)?)
                    } else {
                        quote!(#on.parse(#parser)?)
                    },
                    output,
                )
            } else {
                let output = Some(Value::Var(step.var)).filter(|_| used.contains(&step.var));
                (self.step(step, &place, next), output.unwrap_or(Value::of(Maker::Tuple, [])))
            };
            next = &[];
            if later.is_empty() && output == block.value && output != Value::of(Maker::Tuple, []) {
                return Code { statements, value: code };
            } else if later.is_empty() && !is_nom && wraps(&block.value, &output) {
                output.for_each_var(&mut |var| place.scope.bind(var, code.clone()));
                continue;
            }
            let mut mutable = None;
            if let Some(Step { var, action: Action::Fold { seed, .. } }) = later.first()
                && *seed == output
            {
                (output, mutable) = (Value::Var(*var), Some(quote!(mut)));
            }
            let pattern = pattern(&output, &mut place.scope);
            seeded = mutable.as_ref().map(|_| ident(&pattern.to_string()));
            statements.extend(match self.engine {
                Engine::Nom => quote!(let (#mutable input, #mutable #pattern) = #code;),
                _ if pattern.to_string() == "_" => quote!(#code;),
                _ => quote!(let #mutable #pattern = #code;),
            });
        }
        let value = place.scope.value(&block.value);
        Code { statements, value: if is_nom { quote!((input, #value)) } else { value } }
    }

    /// Calls a helper that looks at the input.
    pub(super) fn ask<const N: usize>(
        &self,
        place: &Place<'p>,
        name: &'static str,
        arguments: [TokenStream; N],
    ) -> TokenStream {
        let (on, name) = (&place.on, self.helper(name));
        match self.engine {
            Engine::Chumsky => {
                let function = place.scope.path(name);
                quote!(#function(#on #(, #arguments)*))
            }
            _ => quote!(#on.#name(#(#arguments),*)),
        }
    }

    fn step(&self, step: &'p Step, place: &Place<'p>, next: &[TokenId]) -> TokenStream {
        match &step.action {
            Action::Token(tokens)
                if self.engine == Engine::Pest
                    || !next.is_empty() && next.iter().all(|it| tokens.contains(it)) =>
            {
                self.ask(place, "advance", [])
            }
            Action::Token(tokens) => {
                let read = self.ask(place, "expect", [kinds(self.plan, tokens)]);
                quote!(#read?)
            }
            Action::Call(call) => self.call(*call, place),
            Action::Option(arm) => match (&arm.block.steps[..], &arm.block.value) {
                ([Step { action: Action::Token(tokens), .. }], Value::Var(_))
                    if arm.guard.is_plain =>
                {
                    self.ask(place, "eat", [kinds(self.plan, tokens)])
                }
                _ => {
                    let (test, Code { statements, value }) =
                        (self.test(arm, place), self.arm(arm, place));
                    quote!(if #test { #statements Some(#value) } else { None })
                }
            },
            _ => self.choice(step.arms(), place, false),
        }
    }

    fn call(&self, call: Call, place: &Place<'p>) -> TokenStream {
        let (callee, on) = (self.plan.function(call.rule), &place.on);
        let (name, power) =
            (ident(&callee.name), callee.has_powers().then(|| number(call.min_power.unwrap_or(0))));
        let read = match (call.nests, &power) {
            (true, None) => self.ask(place, "nested", [quote!(Self::#name)]),
            (true, _) => self.ask(place, "nested", [quote!(|parser| parser.#name(#power))]),
            (false, _) => quote!(#on.#name(#power)),
        };
        quote!(#read?)
    }

    /// An arm, once its guard has passed.
    pub(super) fn arm(&self, arm: &'p Arm, place: &Place<'p>) -> Code {
        self.round(arm, place, &arm.guard.look.first())
    }

    fn round(&self, arm: &'p Arm, place: &Place<'p>, next: &[TokenId]) -> Code {
        let Code { statements, value } = self.block(&arm.block, place.clone(), next);
        let marker = self.pass_marker(&arm.guard, place);
        Code { statements: quote!(#marker #statements), value }
    }

    fn pass_marker(&self, guard: &Guard, place: &Place<'p>) -> Option<TokenStream> {
        self.pairs.marker(guard).filter(|_| self.engine == Engine::Pest)?;
        let enter = self.ask(place, "enter", []);
        Some(quote!(#enter;))
    }

    fn fold(&self, arms: &'p [Arm], place: &Place<'p>, target: TokenStream) -> TokenStream {
        if let [only @ Arm { power: None, .. }] = arms {
            let (test, Code { statements, value }) =
                (self.test(only, place), self.arm(only, place));
            return match self.engine {
                Engine::Nom => quote!(while #test { #target = { #statements #value }; }),
                _ => quote!(while #test { #statements #target = #value; }),
            };
        }
        let choice = self.choice(arms, place, true);
        quote!(loop { #target = #choice; })
    }

    fn repeat(
        &self,
        step: &Step,
        arm: &'p Arm,
        rounds: Rounds,
        again: &Guard,
        place: &mut Place<'p>,
    ) -> TokenStream {
        let list = place.scope.declare(step.var);
        let is_tested = rounds.min == 0 && rounds.separator.is_none();
        let Code { statements, value } =
            if is_tested { self.arm(arm, place) } else { self.round(arm, place, &[]) };
        let round = quote!(#statements #list.push(#value););
        let (min, test) = (number(rounds.min), || self.test(arm, place));
        let until = |stops: TokenStream, then: TokenStream| quote!(loop { #round if #stops { break; } #then });
        let not = |test: TokenStream, guard: &Guard| {
            if guard.is_deep() && self.engine == Engine::Hand {
                quote!(!(#test))
            } else {
                quote!(!#test)
            }
        };
        let rounds = match rounds {
            Rounds { separator: Some(separator), min, .. } => {
                let all = if again.is_plain {
                    let separator = self.ask(place, "eat", [kinds(self.plan, &[separator])]);
                    until(quote!(#separator.is_none()), quote!())
                } else {
                    let marker = self.pairs.marker(again).filter(|_| self.engine == Engine::Pest);
                    let test = marker.map_or_else(
                        || self.guard(again, place),
                        |it| self.ask(place, "at", [quote!(&[Rule::#it])]),
                    );
                    let (marker, advance) =
                        (self.pass_marker(again, place), self.ask(place, "advance", []));
                    until(not(test, again), quote!(#marker #advance;))
                };
                let test = (min == 0).then(test);
                test.map_or(all.clone(), |test| quote!(if #test { #all }))
            }
            Rounds { min: 1, max: None, .. } => until(not(test(), &arm.guard), quote!()),
            Rounds { min: least, max, .. } if max == Some(least) => {
                quote!(for _ in 0..#min { #round })
            }
            Rounds { min: least, max, .. } => {
                let (mut test, is_wide) =
                    (test(), arm.guard.look.0.len() > 1 && self.engine == Engine::Hand);
                if let Some(max) = max.map(number) {
                    test = if is_wide {
                        quote!(#list.len() < #max && (#test))
                    } else {
                        quote!(#list.len() < #max && #test)
                    };
                }
                let must = (least > 0).then(|| quote!(#list.len() < #min ||));
                quote!(while #must #test { #round })
            }
        };
        quote!(let mut #list = Vec::new(); #rounds)
    }
}

/// Such a rule of chumsky's needs no `rule` around it, to hide a type that is endless or large.
fn is_small_leaf(Function { block, is_list, .. }: &Function) -> bool {
    let mut steps = 0;
    block.for_each_step(&mut |_| steps += 1);
    steps <= LONGEST_TUPLE
        && !is_list
        && block.calls().is_empty()
        && block.steps.iter().all(is_combinable)
}

/// Whether a value is built only later.
fn waits(value: &Value) -> bool {
    matches!(value, Value::Make(Maker::More(_), _))
}

/// Whether `value` is a variant that holds just the variable `inner`, perhaps in a box.
fn wraps(value: &Value, inner: &Value) -> bool {
    let Value::Make(Maker::Node { .. } | Maker::Boxed, parts) = value else { return false };
    matches!((&parts[..], inner), ([only], Value::Var(_)) if only == inner || wraps(only, inner))
}

/// Declares the variables in what a parser gives. What is not needed is an empty tuple there.
pub(super) fn pattern(output: &Value, scope: &mut Scope<'_>) -> TokenStream {
    match output {
        Value::Var(var) => {
            let name = scope.declare(*var);
            quote!(#name)
        }
        Value::Make(_, parts) if parts.is_empty() => quote!(_),
        Value::Make(_, parts) => {
            let parts = parts.iter().map(|part| pattern(part, scope));
            quote!((#(#parts),*))
        }
    }
}
