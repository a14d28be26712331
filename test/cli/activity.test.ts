import { describe, expect, it } from 'vitest';
import { menisca } from '../support/cli.js';

const activity = (...args) => menisca(['activity', '--temperature', '298.15', ...args]);

describe('menisca activity', () => {
  it('prints the neutral components under the names that were given, with water as the remainder', async () => {
    const { status, stdout } = await activity('--x', 'Glutaric Acid=0.2', '--x', 'NaCl=0.02', '--json');
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      model: 'aiomfac',
      waterActivity: expect.closeTo(0.78715027, 6),
    });
    expect(JSON.parse(stdout).lnGamma).toEqual({
      water: expect.closeTo(0.02892788, 6),
      'Glutaric Acid': expect.closeTo(-0.23952375, 6),
    });
  });

  it('takes amounts and temperatures in the forms that predict takes', async () => {
    const inUnits = await menisca(['activity', '--temperature', '25C', '--x', 'NaCl=1 mol/kg', '--json']);
    const plain = await activity('--x', `NaCl=${1 / (1 + 1000 / 18.015)}`, '--json');
    expect(JSON.parse(inUnits.stdout).ions['Na+'].molality).toBeCloseTo(1, 4);
    expect(JSON.parse(inUnits.stdout).waterActivity).toBeCloseTo(JSON.parse(plain.stdout).waterActivity, 5);
  });

  it('reads the ions of a salt that is not in the table from its formula', async () => {
    const { stdout } = await activity('--x', 'MgI2=0.01', '--json');
    expect(Object.keys(JSON.parse(stdout).ions)).toEqual(['Mg++', 'I-']);
  });

  it('says where a binary splits', async () => {
    const { stdout, stderr } = await activity('--x', '1-hexanol=0.2');
    expect(stdout).toContain('two liquids for x(1-hexanol) from 0.0018413 to 0.66842');
    expect(stderr).toContain('not stable');
  });

  it.each([
    [['--x', 'ethanol=0.7', 'methanol=0.6'], /add up to 1\.3/],
    [['--x', 'ethanol'], /expected NAME=X/],
    [['--x', '__proto__=0.1'], /unknown substance "__proto__"/],
    [['--x', 'NaCl=1'], /no solvent/],
    [['--x', 'ethanol=0.1', 'NaOH=0.01'], /between OH- and alkyl/],
    [['--x', 'ethanol=0.1', '--temperature', '1000'], /from 150 to 700 K/],
  ])('refuses %j', async (args, message) => {
    const { status, stdout, stderr } = await activity(...args);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(message);
  });
});
