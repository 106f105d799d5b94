// SPDX-License-Identifier: MIT
// The office's tabs for the settings of the shop and of its suppliers.

import { download, request, showView, startView, tell } from "./office.js";
import { askChoice, askText } from "./prompts.js";
import { heading, joined, row } from "./view.js";
import { _, byAlphabet, language, sentence } from "./words.js";

/** @typedef {Record<string, any>} Settings The shop's, or one supplier's. */

const BYTES_MAX = 199;

/** @param {string} code Its name in itself, which anyone who needs it can read. */
const languageName = (code) =>
  sentence(new (/** @type {any} */ (Intl).DisplayNames)([code], { type: "language" }).of(code));

/**
 * @param {string} title
 * @param {string} value
 */
async function askSetting(title, value) {
  let given = await askText(title, value);
  while (given && new Blob([given]).size > BYTES_MAX) {
    given = await askText(`${title}: ${_("That is too long.")}`, given);
  }
  return given;
}

/**
 * @param {Settings} owner
 * @param {string} name As in pubscan.conf.
 * @param {string} title
 * @param {() => void} refresh
 * @param {string[][]} [choices]
 */
function settingRow(owner, name, title, refresh, choices) {
  const value = owner[name] || (choices && name !== "site" ? choices[0][1] : "");
  const shown = choices ? (choices.find((choice) => choice[1] === value) || [value])[0] : value;

  return row(title, [shown || "—"], async () => {
    const given = await (choices ? askChoice(title, choices, value) : askSetting(title, value));
    if (given === null) return;
    const query = { supplier: owner.supplier || "", name, value: given };
    if (await request("/set", query, { method: "POST" })) tell(_("Saved."), "good");
    refresh();
  }, owner.supplier);
}

/** @param {(settings: Settings, languages: string[][]) => void} show */
async function withSettings(show) {
  const isWanted = startView();
  const response = await request("/settings");
  const settings = response && await response.json();
  if (!settings || !isWanted()) return;
  show(settings, settings.languages.map((/** @type {string} */ code) =>
    [languageName(code), code]));
}

/**
 * @param {string} value
 * @param {(text: string) => void} onFailure
 */
export const setSite = (value, onFailure) =>
  request("/set", { name: "site", value }, { method: "POST" }, onFailure);

/** @param {{tally: string, today: string}} desk */
export function showShop(desk) {
  const refresh = () => showShop(desk);
  const saveCopy = async () => {
    const name = desk.tally.replace(/(\.[^.]*)?$/, `-${desk.today}$1`);
    if (await download(name, "/copy")) tell(_("The browser saves it as %s.", name), "good");
  };

  withSettings((shop, languages) => showView([
    // Also in English, for a clerk who cannot read this language.
    settingRow(shop, "language", joined(_("Language"), language !== "en" && "Language"), refresh,
      languages),
    settingRow(shop, "shop", _("Name of the shop"), refresh),
    settingRow(shop, "shop_address", _("Address"), refresh),
    settingRow(shop, "site", _("This desk is in a"), refresh,
      [[_("Shop"), "shop"], [_("Library"), "library"]]),
  ], [[_("Save a copy of everything"), saveCopy]], true));
}

export function showSuppliers() {
  const orders = [[_("By title"), "titles"], [_("As in the supplier's recall"), "rows"]];

  withSettings((shop, languages) => {
    /** @type {Settings[]} */
    const suppliers = shop.suppliers;
    suppliers.sort((one, other) => byAlphabet(one.supplier, other.supplier));
    showView(!suppliers.length
      ? [heading(_("Suppliers appear here with their first delivery note."))]
      : suppliers.flatMap((each) => [
        heading(each.supplier),
        settingRow(each, "account", _("Account"), showSuppliers),
        settingRow(each, "language", _("Language of what it is sent"), showSuppliers,
          [[_("As the shop's"), ""], ...languages]),
        settingRow(each, "order", _("Order of the lines"), showSuppliers, orders),
      ]), [], true);
  });
}
