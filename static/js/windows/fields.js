// What a form holds, as the API takes it.

/** Numbers as numbers, and nothing for an input that is empty. */
export function valuesOf(form) {
  const filled = [...form.elements].filter((input) => input.name && input.value.trim());
  const read = ({ type, value }) => (type === "number" ? Number(value) : value.trim());
  const { late_percent, ...values } = Object.fromEntries(
    filled.map((input) => [input.name, read(input)]),
  );
  return late_percent === undefined ? values : { ...values, late_share: late_percent / 100 };
}
