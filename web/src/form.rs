//! The playground's controls as HTML. All text in it is the program's own, so none needs escaping.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use playground::controls::{self, Form, SCALES, Steps};
use playground::recipe::Recipe;

/// One pass over the controls, which writes them out and applies at most one edit.
#[derive(Default)]
pub struct Html {
    text: String,
    /// The title of the open section.
    section: String,
    /// The id of a control, and the value that the user gave it.
    edit: Option<(String, String)>,
}

impl Html {
    pub fn of(recipe: &mut Recipe, edit: Option<(String, String)>) -> String {
        let mut html = Self { edit, ..Self::default() };
        controls::show::<Self>(&mut html, recipe);
        html.text
    }

    /// The attributes that name a control, and the value that the user has given it.
    fn control(&mut self, label: &str) -> (String, Option<String>) {
        let label = format!("{} {label}", self.section);
        let id = label.trim().to_lowercase().replace(' ', "-");
        let value = self.edit.take_if(|(edited, _)| *edited == id).map(|(_, value)| value);
        (format!(r#"id="{id}" aria-label="{}""#, label.trim()), value)
    }

    fn select<T: Copy + PartialEq>(&mut self, label: &str, chosen: &mut T, choices: &[T], name: fn(&T) -> String) {
        let (attributes, value) = self.control(label);
        *chosen = choices.iter().copied().find(|choice| Some(name(choice)) == value).unwrap_or(*chosen);
        // A source may name a unit that has been removed since.
        let stray = Some(&*chosen).filter(|chosen| !choices.contains(chosen));
        let option = |choice: &T| {
            format!("<option{}>{}</option>", if choice == chosen { " selected" } else { "" }, name(choice))
        };
        let options: String = choices.iter().chain(stray).map(option).collect();
        self.text += &format!("<select {attributes}>{options}</select>");
    }

    fn range(&mut self, label: &str, value: &mut f32, range: RangeInclusive<f32>, step: f32) {
        let ((attributes, given), (min, max)) = (self.control(label), range.into_inner());
        let given = given.and_then(|text| text.parse().ok()).filter(|given| (min..=max).contains(given));
        *value = given.unwrap_or(*value);
        self.text +=
            &format!(r#"<input type="range" {attributes} min="{min}" max="{max}" step="{step}" value="{value}">"#);
    }
}

impl Form for Html {
    type Ui = Self;

    fn line(html: &mut Self, name: &str, contents: impl FnOnce(&mut Self)) {
        if name.is_empty() {
            html.text += r#"<div class="buttons">"#;
            contents(html);
            html.text += "</div>";
        } else {
            Self::row(html, name, contents);
        }
    }

    fn section(html: &mut Self, title: &str, rows: impl FnOnce(&mut Self)) -> bool {
        html.text += &format!("<fieldset><legend>{title}</legend>");
        html.section = title.to_owned();
        let is_removed = Self::button(html, "Remove");
        rows(html);
        html.section.clear();
        html.text += "</fieldset>";
        is_removed
    }

    fn row(html: &mut Self, name: &str, contents: impl FnOnce(&mut Self)) {
        html.text += &format!(r#"<div class="row"><span>{name}</span><div>"#);
        contents(html);
        html.text += "</div></div>";
    }

    fn hint(html: &mut Self, text: &str) {
        html.text += &format!("<small>{text}</small>");
    }

    fn button(html: &mut Self, text: &str) -> bool {
        let (attributes, value) = html.control(text);
        html.text += &format!(r#"<button type="button" {attributes}>{text}</button>"#);
        value.is_some()
    }

    fn choose<T: Copy + Debug + PartialEq>(html: &mut Self, label: &str, chosen: &mut T, choices: &[T]) {
        html.select(label, chosen, choices, |choice| format!("{choice:?}"));
    }

    fn scale(html: &mut Self, label: &str, chosen: &mut f32) {
        html.select(label, chosen, &SCALES, |scale| format!("×{scale}"));
    }

    fn slider(html: &mut Self, label: &str, value: &mut f32, range: RangeInclusive<f32>, steps: Steps) {
        match steps {
            Steps::Whole => html.range(label, value, range, 1.0),
            Steps::Even => html.range(label, value, range, 0.05),
            Steps::Logarithmic => {
                let mut exponent = value.log2();
                html.range(label, &mut exponent, range.start().log2()..=range.end().log2(), 0.05);
                *value = exponent.exp2();
            }
        }
        html.text += &format!("<output>{value:.*}</output>", if steps == Steps::Whole { 0 } else { 2 });
    }

    /// A browser's picker has no alpha, so a slider follows it.
    fn color(html: &mut Self, label: &str, [rgb @ .., alpha]: &mut [f32; 4]) {
        let (attributes, value) = html.control(&format!("{label} colour"));
        if let Some(hex) = value.and_then(|text| u32::from_str_radix(text.strip_prefix('#')?, 16).ok()) {
            *rgb = crate::art::rgb(hex).to_array();
        }
        let [red, green, blue] = rgb.map(|channel| (255.0 * channel).round() as u8);
        html.text += &format!(r##"<input type="color" {attributes} value="#{red:02x}{green:02x}{blue:02x}">"##);
        html.text += r#"<small aria-hidden="true">α</small>"#;
        html.range(&format!("{label} alpha"), alpha, 0.0..=1.0, 0.05);
    }
}
