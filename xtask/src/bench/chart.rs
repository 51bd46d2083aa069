//! The README's chart: a panel of bars for each direction, the fastest tool first.

use std::path::Path;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::race::{Direction, Results, Row};
use super::suites::Suite;
use super::{process, table};

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

// Lengths are in pixels.
const PANEL_WIDTH: i32 = 420;
const HEADER_HEIGHT: i32 = 64;
const PANEL_TITLE_HEIGHT: i32 = 32;
const BAR_HEIGHT: i32 = 15;
const ROW_GAP: i32 = 10;
const MARGIN: i32 = 16;
/// Names stand to the left of the bars, and figures to their right.
const BARS_START: i32 = 100;
const LONGEST_BAR: i32 = PANEL_WIDTH - BARS_START - 112;

const INK: RGBColor = RGBColor(0x24, 0x29, 0x2F);
const FAINT_INK: RGBColor = RGBColor(0x65, 0x6D, 0x76);
/// For one core, and for all.
const OUR_COLOURS: [RGBColor; 2] = [RGBColor(0x09, 0x5B, 0xC4), RGBColor(0x6C, 0xB0, 0xF5)];
const RIVAL_COLOURS: [RGBColor; 2] = [RGBColor(0x7D, 0x86, 0x90), RGBColor(0xC4, 0xCB, 0xD3)];

/// Writes the chart of `results` to `path`, as SVG.
pub fn draw(path: &Path, suite: &Suite, results: &Results) -> Result<()> {
    let panel_height = |direction| {
        let rows = results.rows.iter().map(|row| row_height(speeds(results, row, direction).len()));
        PANEL_TITLE_HEIGHT + rows.sum::<i32>()
    };
    let height =
        HEADER_HEIGHT + panel_height(Direction::Encode).max(panel_height(Direction::Decode));
    let size = (2 * PANEL_WIDTH as u32, (height + MARGIN / 2) as u32);
    let page = SVGBackend::new(path, size).into_drawing_area();
    // A background of its own keeps the chart readable on a dark page.
    page.fill(&WHITE)?;

    let title = format!("{}: MB/s of plain data, more is better", suite.title);
    let megabytes = results.plain_len as f64 / 1e6;
    let setting = format!("{} ({megabytes:.1} MB), {}", results.file_name, process::cpu_name());
    page.draw_text(&title, &style(21, INK, HPos::Left, true), (MARGIN, 24))?;
    page.draw_text(&setting, &style(15, FAINT_INK, HPos::Left, false), (MARGIN, 46))?;

    let panels = page.margin(HEADER_HEIGHT, 0, 0, 0).split_evenly((1, 2));
    for (panel, direction) in panels.iter().zip(Direction::BOTH) {
        draw_panel(panel, results, direction)?;
    }
    Ok(page.present()?)
}

fn draw_panel(panel: &Area, results: &Results, direction: Direction) -> Result<()> {
    let title_at = (BARS_START, PANEL_TITLE_HEIGHT / 2 - 2);
    panel.draw_text(direction.name(), &style(18, INK, HPos::Left, true), title_at)?;

    let mut rows: Vec<_> =
        results.rows.iter().map(|row| (row.name, speeds(results, row, direction))).collect();
    rows.retain(|(_, speeds)| !speeds.is_empty());
    rows.sort_by(|left, right| right.1[0].total_cmp(&left.1[0]));
    let fastest = rows.iter().flat_map(|(_, speeds)| speeds).copied().fold(0.0, f64::max);

    let mut top = PANEL_TITLE_HEIGHT;
    for (name, speeds) in rows {
        let is_ours = name == results.rows[0].name;
        let colours = if is_ours { OUR_COLOURS } else { RIVAL_COLOURS };
        let name_at = (BARS_START - 8, top + BAR_HEIGHT * speeds.len() as i32 / 2);
        panel.draw_text(name, &style(17, INK, HPos::Right, is_ours), name_at)?;
        for (index, &speed) in speeds.iter().enumerate() {
            let y = top + BAR_HEIGHT * index as i32;
            let end = BARS_START + (speed / fastest * f64::from(LONGEST_BAR)).ceil() as i32;
            let corners = [(BARS_START, y), (end, y + BAR_HEIGHT - 1)];
            panel.draw(&Rectangle::new(corners, colours[index].filled()))?;
            let digits = usize::from(speed < 10.0);
            let label =
                format!("{speed:.digits$} on {}", table::cores(results.thread_counts[index]));
            let ink = if is_ours { INK } else { FAINT_INK };
            panel.draw_text(
                &label,
                &style(14, ink, HPos::Left, false),
                (end + 5, y + BAR_HEIGHT / 2),
            )?;
        }
        top += row_height(speeds.len());
    }
    Ok(())
}

/// On one core, then on all if the tool can use them.
fn speeds(results: &Results, row: &Row, direction: Direction) -> Vec<f64> {
    let counts = results.thread_counts.iter();
    counts.map_while(|&threads| results.speed(row, direction, threads)).collect()
}

fn row_height(bar_count: usize) -> i32 {
    if bar_count == 0 { 0 } else { BAR_HEIGHT * bar_count as i32 + ROW_GAP }
}

fn style(size: u32, colour: RGBColor, side: HPos, is_bold: bool) -> TextStyle<'static> {
    let weight = if is_bold { FontStyle::Bold } else { FontStyle::Normal };
    ("sans-serif", size, weight).into_font().color(&colour).pos(Pos::new(side, VPos::Center))
}
