// Changes to the readings of the sample on show. A point is named by its suction in kPa and its water content.

import { changed, noted, state } from "./state.js";

const DIGITS = 6; // to which the server too takes two points for one

export const nameOf = (values) => values.map((value) => Number(Number(value).toPrecision(DIGITS))).join(",");
const valuesOf = (name) => name.split(",").map(Number);
const canonical = (name) => nameOf(valuesOf(name));
const isOf = (name) => (entry) => entry[0] === state.sample && canonical(entry[1]) === canonical(name);

// The file's points with the corrections made, and then those that were added. `entry` is what changed each.
export function rowsOf(points) {
  const corrections = state.corrected.filter(([sample]) => sample === state.sample);
  const inFile = points.map((values) => {
    const place = corrections.findIndex(isOf(nameOf(values)));
    const [entry] = place < 0 ? [] : corrections.splice(place, 1);
    return { origin: values, entry, values: entry ? valuesOf(entry[2]) : values };
  });
  const added = state.added.filter(([sample]) => sample === state.sample);
  return [...inFile, ...added.map((entry) => ({ origin: null, entry, values: valuesOf(entry[1]) }))];
}

export const omission = (name, list = "omitted") => state[list].find(isOf(name));

export function setUsed(names, areUsed, list = "omitted") {
  for (const name of names) {
    state[list] = state[list].filter((entry) => !isOf(name)(entry));
    if (!areUsed) state[list].push([state.sample, canonical(name), ""]);
  }
  changed("points");
}

export function giveReason(name, reason) {
  omission(name)[2] = reason;
  noted();
}

export function correct(row, values) {
  const name = nameOf(values);
  const leftOut = omission(nameOf(row.values));
  if (leftOut) leftOut[1] = name;
  if (row.origin === null) row.entry[1] = name;
  else {
    state.corrected = state.corrected.filter((entry) => entry !== row.entry);
    if (name !== nameOf(row.origin)) state.corrected.push([state.sample, nameOf(row.origin), name]);
  }
  changed("points");
}

export function add(values) {
  state.added.push([state.sample, nameOf(values)]);
  changed("points");
}

export function remove(row) {
  state.added = state.added.filter((entry) => entry !== row.entry);
  state.omitted = state.omitted.filter((entry) => !isOf(nameOf(row.values))(entry));
  changed("points");
}
