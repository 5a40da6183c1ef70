import { expect } from "chai";
import * as sync from "nextiter";
import * as async from "nextiter/async";

describe("the built package", () => {
  it("keeps the name of each class, as a log or a debugger shows it", () => {
    const classes = Object.entries({ ...sync, ...async }).filter(([name]) => name.endsWith("Iter"));
    expect(classes.map(([, each]) => (each as () => unknown).name)).to.eql(
      classes.map(([name]) => name),
    );
  });
});
